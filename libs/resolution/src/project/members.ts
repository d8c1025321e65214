import { Flag } from '@portolan/core';
import { keys, type Key } from '../incremental/keys.js';
import type { CodeFile } from './code-file.js';
import type { Entity } from './entity.js';
import { CONSTRUCTORS } from './layout.js';
import type { Dependency } from './memo.js';

interface Slot {
  entities: Entity[] | undefined;
  dependency: Dependency | undefined;
}

/** The declarations of one scope, by name. Each question is recorded, and so is each miss. Extensions are not among them. */
export class Members {
  private readonly slots = new Map<string, Slot>();
  private listing?: { byName: Map<string, Entity[]>; dependency: Dependency | undefined };

  /** There is no `key` in a library, nor in a local, which counts as a part of whatever leads to it. */
  constructor(
    private readonly file: CodeFile,
    private readonly scope: number,
    private readonly key: Key | undefined,
  ) {
    for (const entity of this.entities()) {
      this.add(entity.name, entity);
      if (entity.is(Flag.Constructor)) this.add(CONSTRUCTORS, entity);
    }
  }

  get(name: string): readonly Entity[] | undefined {
    let slot = this.slots.get(name);
    if (this.key === undefined) return slot?.entities;
    if (!slot) this.slots.set(name, (slot = { entities: undefined, dependency: undefined }));
    this.file.project.memo.read((slot.dependency ??= this.file.dependency(keys.member(this.key, name))));
    return slot.entities;
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  /** For a reader to whom any new or changed member matters. */
  all(): ReadonlyMap<string, readonly Entity[]> {
    this.listing ??= {
      byName: Map.groupBy(this.entities(), ({ name }) => name),
      dependency: this.key === undefined ? undefined : this.file.dependency(keys.detail(this.key, 'members')),
    };
    if (this.listing.dependency) this.file.project.memo.read(this.listing.dependency);
    return this.listing.byName;
  }

  private entities(): Entity[] {
    return this.file.code
      .membersOf(this.scope)
      .map((index) => this.file.entity(index))
      .filter(({ kind }) => kind !== 'extension');
  }

  private add(name: string, entity: Entity): void {
    const namesakes = this.slots.get(name)?.entities;
    if (namesakes) namesakes.push(entity);
    else this.slots.set(name, { entities: [entity], dependency: undefined });
  }
}
