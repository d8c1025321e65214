import { findSlices } from '@portolan/analysis';
import { fileGraph, firstFew, type Report } from './report.js';

export const slices: Report = async (request, context) => {
  const { paths, dependencies } = await fileGraph(request, context);
  const found = findSlices(dependencies);
  const connected = new Set(found.slices.flatMap(({ files }) => files));
  const unconnected = paths.filter((path) => !connected.has(path));
  return (page) => {
    page.add(
      `${found.slices.length} ${found.slices.length === 1 ? 'slice' : 'slices'}, modularity ${found.modularity}; ${unconnected.length} ${unconnected.length === 1 ? 'file is' : 'files are'} connected to no other`,
    );
    page.addAll(
      found.slices.map(
        ({ name, files, cohesion, uses }) =>
          `${name}: ${files.length} files, cohesion ${cohesion}${uses.length > 0 ? `, uses ${firstFew(uses, 3)}` : ''}\n  ${firstFew(files, 5)}`,
      ),
    );
    return { ...found, unconnected };
  };
};
