/** A text, and what an edit puts in its place or takes back: another name, parameter, modifier or member. */
export type Swap = readonly [string, string];

const RENAMES: Swap[] = [
  ['A', 'B'],
  ['f', 'g'],
  ['run', 'walk'],
  ['next', 'last'],
];

/** Every version of a text that one swap or rename gives, or the removal of one paragraph. */
export function smallEdits(text: string, swaps: readonly Swap[]): string[] {
  const paragraphs = text.split('\n\n');
  return [
    ...[...RENAMES, ...swaps].flatMap(([one, other]) => [
      ...replacements(text, one, other),
      ...replacements(text, other, one),
    ]),
    ...paragraphs.map((_, at) => paragraphs.toSpliced(at, 1).join('\n\n')),
  ];
}

function* replacements(text: string, from: string, to: string): Generator<string> {
  const splitsWord = (at: number): boolean => at > 0 && /^\w\w$/.test(text.slice(at - 1, at + 1));
  for (let at = text.indexOf(from); at >= 0; at = text.indexOf(from, at + 1))
    if (!splitsWord(at) && !splitsWord(at + from.length))
      yield text.slice(0, at) + to + text.slice(at + from.length);
}
