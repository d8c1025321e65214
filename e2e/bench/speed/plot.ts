export interface Chart {
  title: string;
  xLabel: string;
  /** Every chart of a plot has the same lines, in the same order. */
  lines: { name: string; points: [x: number, y: number][] }[];
}

const PANEL = { width: 290, height: 200, left: 48, right: 18, top: 30, bottom: 40 };
const COLUMNS = 3;
const LEGEND_HEIGHT = 24;
const COLOURS = ['#0b6e99', '#c25400'];

/** Small line charts side by side, with both axes from zero, so that proportional growth is a straight line. */
export function plot(charts: readonly Chart[]): string {
  const [width, height] = [
    PANEL.width * COLUMNS,
    PANEL.height * Math.ceil(charts.length / COLUMNS) + LEGEND_HEIGHT,
  ];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="11" fill="#333">`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...charts.map(
      (one, index) =>
        `<g transform="translate(${(index % COLUMNS) * PANEL.width} ${Math.floor(index / COLUMNS) * PANEL.height})">${panel(one)}</g>`,
    ),
    ...(charts[0]?.lines ?? []).map(
      ({ name }, index) =>
        `<text x="${PANEL.left + 100 * index}" y="${height - 10}" font-weight="bold" fill="${COLOURS[index] ?? ''}">● ${name}</text>`,
    ),
    '</svg>\n',
  ].join('\n');
}

function panel({ title, xLabel, lines }: Chart): string {
  const points = lines.flatMap((line) => line.points);
  const { width, height, left, right, top, bottom } = PANEL;
  const [xMax, yMax] = [Math.max(...points.map(([x]) => x)), Math.max(...points.map(([, y]) => y)) * 1.1];
  const px = (x: number) => (left + (x / xMax) * (width - left - right)).toFixed(1);
  const py = (y: number) => (height - bottom - (y / yMax) * (height - top - bottom)).toFixed(1);
  const number = (value: number) => Number(value.toPrecision(2)).toLocaleString('en');
  return [
    `<text x="${left}" y="18" font-weight="bold">${title}</text>`,
    `<path d="M${px(0)} ${py(yMax)}V${py(0)}H${px(xMax)}" fill="none" stroke="#999"/>`,
    ...[0, 0.5, 1].map(
      (share) =>
        `<text x="${left - 5}" y="${py(yMax * share)}" dy="4" text-anchor="end">${number(yMax * share)}</text>`,
    ),
    ...[0, 0.5, 1].map(
      (share) =>
        `<text x="${px(xMax * share)}" y="${height - bottom + 14}" text-anchor="middle">${number(xMax * share)}</text>`,
    ),
    `<text x="${px(xMax / 2)}" y="${height - 10}" text-anchor="middle">${xLabel}</text>`,
    ...lines.flatMap((line, index) => [
      `<polyline points="${line.points.map(([x, y]) => `${px(x)},${py(y)}`).join(' ')}" fill="none" stroke="${COLOURS[index] ?? ''}" stroke-width="2"/>`,
      ...line.points.map(
        ([x, y]) => `<circle cx="${px(x)}" cy="${py(y)}" r="3" fill="${COLOURS[index] ?? ''}"/>`,
      ),
    ]),
  ].join('');
}
