import { WordScanner } from './word-scanner.js';

const MAX_PARTS = 50_000;

interface Part {
  text: string;
  /** The last call that met it. Marking a part costs far less than a set for each call. */
  seenIn: number;
}

/** Splits each word of a text into parts, and gives each part once, in the order in which they first come. */
export class DistinctParts {
  private readonly parts = new Map<string, Part>();
  private scanner = this.newScanner();
  private calls = 0;

  constructor(private readonly split: (word: string) => string[]) {}

  /** Stops after the word that brings them to `limit`. */
  of(text: string, limit = Infinity): string[] {
    if (this.parts.size > MAX_PARTS) {
      this.parts.clear();
      this.scanner = this.newScanner();
    }
    const call = ++this.calls;
    const found: string[] = [];
    for (const parts of this.scanner.scan(text)) {
      for (const part of parts) {
        if (part.seenIn !== call) found.push(part.text);
        part.seenIn = call;
      }
      if (found.length >= limit) break;
    }
    return found;
  }

  private newScanner(): WordScanner<Part[]> {
    return new WordScanner((word) =>
      this.split(word).map((text) => {
        const part = this.parts.get(text) ?? { text, seenIn: 0 };
        this.parts.set(text, part);
        return part;
      }),
    );
  }
}
