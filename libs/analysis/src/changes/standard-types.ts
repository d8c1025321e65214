/** Each of Python's collections, and the next more general one with the same type arguments. */
const MORE_GENERAL = new Map(
  Object.entries({
    OrderedDict: 'dict',
    defaultdict: 'dict',
    dict: 'MutableMapping',
    MutableMapping: 'Mapping',
    list: 'MutableSequence',
    MutableSequence: 'Sequence',
    Sequence: 'Collection',
    set: 'MutableSet',
    MutableSet: 'AbstractSet',
    frozenset: 'AbstractSet',
    AbstractSet: 'Collection',
    Collection: 'Iterable',
    Iterator: 'Iterable',
    AsyncIterator: 'AsyncIterable',
  }),
);

/** These only hand their values out, so a narrower type argument makes a narrower type. */
const READ_ONLY =
  /^(?:Mapping|Sequence|AbstractSet|Collection|(?:Async)?Itera(?:ble|tor)|Awaitable|Promise(?:Like)?|Readonly\w+|frozenset|tuple|type)$/;

export function isStandardSubtype(narrow: string, wide: string): boolean {
  for (let type = MORE_GENERAL.get(narrow); type !== undefined; type = MORE_GENERAL.get(type))
    if (type === wide) return true;
  return false;
}

export const isCovariant = (name: string): boolean => READ_ONLY.test(name);
