export type Integers = Int16Array | Int32Array;

/** In the narrower array if they all fit, as those of most files do. */
export function integers(numbers: ArrayLike<number>): Integers {
  const wide = numbers instanceof Int32Array ? numbers : new Int32Array(numbers);
  for (const number of wide) if (number !== (number << 16) >> 16) return wide.slice();
  return new Int16Array(wide);
}

/** Collects integers in a buffer that serves one list after another, as growing an array for each makes much garbage. */
export class RowWriter {
  length = 0;
  private buffer = new Int32Array(1024);

  push(number: number): void {
    if (this.length === this.buffer.length) {
      const larger = new Int32Array(this.length * 2);
      larger.set(this.buffer);
      this.buffer = larger;
    }
    this.buffer[this.length++] = number;
  }

  pushAll(numbers: readonly number[] | undefined): void {
    if (numbers) for (const number of numbers) this.push(number);
  }

  finish(): Integers {
    return integers(this.buffer.subarray(0, this.length));
  }
}

const NUMBERS = new RowWriter();
const ENDS = new RowWriter();

/** Lists of integers, end to end. */
export class Rows {
  private constructor(
    readonly numbers: Integers,
    private readonly ends: Integers,
  ) {}

  /** A row for each item, of what `write` pushes. */
  static of<Item>(items: readonly Item[], write: (item: Item, row: RowWriter) => void): Rows {
    NUMBERS.length = ENDS.length = 0;
    for (const item of items) {
      write(item, NUMBERS);
      ENDS.push(NUMBERS.length);
    }
    return new Rows(NUMBERS.finish(), ENDS.finish());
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
