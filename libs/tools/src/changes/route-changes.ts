import { shapeOf, type BreakingChange, type HttpRoute } from '@portolan/analysis';
import type { IndexReader, Snapshot } from '@portolan/core';
import { routeLabel, routesOf, servedBy } from '../routes/index.js';
import { isSidelined } from '../targets/file-roles.js';
import type { Comparison } from './compare.js';

export interface RouteChange {
  /** `changed` is for a route whose declaration differs, with any handler that is written in it. */
  change: 'added' | 'removed' | 'changed';
  route: HttpRoute;
}

export async function routeChanges(
  reader: IndexReader,
  { base, head, before, after }: Pick<Comparison, 'base' | 'head' | 'before' | 'after'>,
): Promise<RouteChange[]> {
  if (before.size + after.size === 0) return [];
  const [old, now] = [await routesOf(reader, base), await routesOf(reader, head)];
  const [oldByShape, nowByShape] = [byShape(old), byShape(now)];
  const declaration = (route: HttpRoute, files: Comparison['before']) =>
    files
      .get(route.path)
      ?.text.split('\n')
      .slice(route.line - 1, route.endLine)
      .map((line) => line.trim())
      .join('');
  const isSame = (a: HttpRoute, b: HttpRoute) =>
    a.handler === b.handler && (b.handler !== undefined || declaration(a, before) === declaration(b, after));
  const serving = (routes: typeof oldByShape, { method, route }: HttpRoute) =>
    (routes.get(shapeOf(route)) ?? []).filter((other) => other.method === method || other.method === 'ANY');

  return [
    ...old
      .filter((route) => serving(nowByShape, route).length === 0)
      .map((route) => ({ change: 'removed' as const, route })),
    ...now.flatMap((route): RouteChange[] => {
      const earlier = serving(oldByShape, route);
      return earlier.some((other) => isSame(other, route))
        ? []
        : [{ change: earlier.length === 0 ? 'added' : 'changed', route }];
    }),
  ];
}

export function lostRoutes(base: Snapshot, changes: readonly RouteChange[]): BreakingChange[] {
  return changes
    .filter(({ change, route }) => change === 'removed' && !isSidelined(base, route.path))
    .map(({ route }) => ({
      change: 'route',
      id: servedBy(route),
      name: routeLabel(route),
      reason: 'it is no longer served',
      path: route.path,
      line: route.line,
    }));
}

const byShape = (routes: readonly HttpRoute[]) => Map.groupBy(routes, ({ route }) => shapeOf(route));
