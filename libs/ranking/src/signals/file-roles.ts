import type { Query } from '../query.js';
import { perPath } from './per-path.js';

interface Role {
  path: RegExp;
  /** A query with one of these words is asking for such files. */
  askedBy: RegExp;
  /** How far they sink otherwise, from 0 to 1. */
  penalty: number;
}

const ROLES: Role[] = [
  {
    path: /(^|\/)_*([Tt]ests?|[Ss]pecs?|testdata|e2e|[Ff]ixtures?|mocks?|snapshots)_*\/|[._-]([Tt]ests?|specs?)(\/|\.[\w.]+$)|(^|\/)(tests?[_.-]|conftest\.)[^/]*$|[a-z\d](Tests?|Spec)(\/|\.\w+$)/,
    askedBy: /^(test(s|ed|ing)?|specs?|fixtures?|mocks?)$/,
    penalty: 1,
  },
  {
    // Java packages are often named com/example.
    path: /(^|(?<!\b(com|org))\/)_?(examples?|samples?|demos?|bench(es|marks?)?)\//i,
    askedBy: /^(examples?|samples?|demos?|benchmarks?)$/,
    penalty: 0.8,
  },
  {
    path: /(^|\/)(vendor(ed)?|third[_-]?party|node_modules|_*generated_*|dist)\/|[._](pb2?|gen|generated|g|designer)\.\w+$/i,
    askedBy: /^(vendor(ed)?|generated)$/,
    penalty: 0.8,
  },
  {
    path: /(^|\/)(change(s|log)|history|news|release[_-]?notes|licen[cs]e|copying|authors)(\.(md|rst|txt|adoc))?$/i,
    askedBy: /^(change(s|d|log)|releases?|licen[cs]e|authors?)$/,
    penalty: 1,
  },
  {
    path: /\.(mdx?|rst|txt|adoc|html?)$/i,
    askedBy: /^(docs?|documentation|guides?|readme|tutorials?|install(ing|ation)?)$/,
    penalty: 0.5,
  },
  {
    path: /\.(json|ya?ml|toml|xml|csv|lock|d\.[cm]?ts|pyi)$/i,
    askedBy: /^(ya?ml|toml|settings?|dependenc(y|ies)|workflows?)$/,
    penalty: 0.4,
  },
];

const rolesOf = perPath((path) => ROLES.filter((role) => role.path.test(path)));

/** How far a file is from being the implementation: 0 for source code, 1 for a test that was not asked for. */
export function sidelines(query?: Query): (path: string) => number {
  const asked = ROLES.filter((role) => query?.words.some((word) => role.askedBy.test(word)));
  return (path) =>
    rolesOf(path).reduce((most, role) => (asked.includes(role) ? most : Math.max(most, role.penalty)), 0);
}
