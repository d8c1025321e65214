import { Inject, Injectable } from '@nestjs/common';
import { allEnded, required, shortHash, type EmbeddingModel, type VectorIndex } from '@portolan/core';
import { packVectors, unpackVectors } from '@portolan/models';
import { embeddingTexts } from '@portolan/ranking';
import { RecordStore, type FileRow } from '@portolan/record-store';
import { VECTOR_INDEX } from '@portolan/runtime';

/** Gives parsed files their vectors. A text that the model has seen, in any source, is not embedded again. */
@Injectable()
export class FileEmbedder {
  constructor(
    @Inject(RecordStore) private readonly records: RecordStore,
    @Inject(VECTOR_INDEX) private readonly vectors: VectorIndex,
  ) {}

  /** The files must be of one source. */
  async embed(model: EmbeddingModel, rows: readonly FileRow[]): Promise<void> {
    const files = rows.filter((file) => file.vectorModel !== model.id);
    const [first] = files;
    if (!first) return;
    const { contents } = this.records;
    const [texts, outlines] = [await contents.texts(files), await contents.outlines(files)];
    const textByKey = new Map<string, string>();
    const keysByFile = files.map((file, index) =>
      embeddingTexts(file.path, required(texts[index], 'text'), required(outlines[index], 'outline')).map(
        (text) => {
          const key = shortHash(`${model.id}\n${text}`);
          textByKey.set(key, text);
          return key;
        },
      ),
    );

    const cached = await contents.vectors([...textByKey.keys()]);
    const missing = [...textByKey].filter(([key]) => !cached.has(key));
    const embedded = await model.embed(missing.map(([, text]) => text));
    const fresh = new Map(
      missing.map(([key], index) => [key, packVectors([required(embedded[index], 'vector')])]),
    );

    // Fresh vectors pass through the cache's format too, so an index is the same however it was reached.
    const vectorOf = (key: string) => unpackVectors(required(cached.get(key) ?? fresh.get(key), 'vector'));
    const vectorFiles = files.map((file, index) => ({
      sourceId: file.sourceId,
      fileId: file.id,
      vectors: required(keysByFile[index], 'keys').flatMap(vectorOf),
    }));
    await allEnded([contents.saveVectors(first.sourceId, fresh), this.vectors.write(model.id, vectorFiles)]);
    await this.records.files.markEmbedded(
      files.map((file) => file.id),
      model.id,
    );
  }
}
