export type Integers = Int16Array | Int32Array;

/** In the narrower array if they all fit, as those of most files do. */
export function integers(numbers: readonly number[]): Integers {
  for (const number of numbers) if (number !== (number << 16) >> 16) return new Int32Array(numbers);
  return new Int16Array(numbers);
}

/** Lists of integers, end to end. */
export class Rows {
  readonly numbers: Integers;
  private readonly ends: Integers;

  private constructor(numbers: readonly number[], ends: readonly number[]) {
    this.numbers = integers(numbers);
    this.ends = integers(ends);
  }

  /** A row for each item, of what `write` pushes. */
  static of<Item>(items: Iterable<Item>, write: (item: Item, row: number[]) => void): Rows {
    const numbers: number[] = [];
    const ends: number[] = [];
    for (const item of items) {
      write(item, numbers);
      ends.push(numbers.length);
    }
    return new Rows(numbers, ends);
  }

  get length(): number {
    return this.ends.length;
  }

  get bytes(): number {
    return this.numbers.byteLength + this.ends.byteLength;
  }

  start(row: number): number {
    return row > 0 ? this.end(row - 1) : 0;
  }

  end(row: number): number {
    return this.ends[row] ?? 0;
  }

  row(row: number): number[] {
    return this.between(this.start(row), this.end(row));
  }

  between(start: number, end: number): number[] {
    const numbers = new Array<number>(Math.max(0, end - start));
    for (let at = start; at < end; at++) numbers[at - start] = this.numbers[at] ?? 0;
    return numbers;
  }
}

/** Gives each distinct text a number, and then holds them all in one string. */
export class Texts {
  private numbers? = new Map<string, number>();
  private joined = '';
  private ends = integers([]);

  get bytes(): number {
    return this.joined.length + this.ends.byteLength;
  }

  add(text: string): number {
    const { numbers } = this;
    if (!numbers) throw new Error('No text can be added once they are sealed');
    let number = numbers.get(text);
    if (number === undefined) numbers.set(text, (number = numbers.size));
    return number;
  }

  seal(): void {
    const all = [...(this.numbers?.keys() ?? [])];
    let end = 0;
    this.ends = integers(all.map(({ length }) => (end += length)));
    this.joined = all.join('');
    this.numbers = undefined;
  }

  at(number: number): string {
    return this.joined.slice(number > 0 ? this.ends[number - 1] : 0, this.ends[number]);
  }
}
