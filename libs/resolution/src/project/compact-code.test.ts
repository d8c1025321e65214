import { describe, expect, it } from '@jest/globals';
import { FILE_SCOPE, required, type CodeFacts } from '@portolan/core';
import { projectOf } from '../test/project.js';
import { CompactCode } from './compact-code.js';

describe('CompactCode', () => {
  it('gives back the facts that it was made from', async () => {
    const text = 'class Größe(Base):\n  def 測る(self, a, b=1, *rest) -> int: return self.add(a, key=b)\n';
    const facts = required((await projectOf(new Map([['a.py', text]]))).facts('a.py'), 'facts');
    const code = required(facts.code, 'code');
    const compact = new CompactCode(code, facts.outline.symbols, { withCalls: true });
    expect(compact.allDeclarations()).toEqual(code.declarations);
    expect(code.expressions.map((_, id) => compact.expression(id))).toEqual(code.expressions);
    expect([...compact.sites]).toEqual(code.sites);
    expect(compact.symbol(1)).toEqual({ qualifiedName: 'Größe.測る', nameLine: 2, visibility: 'public' });
    expect(compact.membersOf(FILE_SCOPE).map((index) => compact.declaration(index).name)).toEqual(['Größe']);
    expect(compact.callsOf('add').map((id) => compact.expression(id)[0])).toEqual(['call']);
    expect(compact.callsOf('Größe')).toEqual([]);
  });

  it('holds a file whose numbers outgrow sixteen bits', () => {
    const names = Array.from({ length: 40_000 }, (_, at) => `name${at}`);
    const code: CodeFacts = {
      language: 'python',
      declarations: [],
      expressions: names.map((name, at) => ['member', at, name]),
      sites: [0, 39_999, 70_000, -1],
    };
    const compact = new CompactCode(code, []);
    expect(compact.expression(39_999)).toEqual(['member', 39_999, 'name39999']);
    expect([...compact.sites]).toEqual(code.sites);
  });
});
