export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

export function groupBy<Key, Item>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Map<Key, Item[]> {
  const lists = new Map<Key, Item[]>();
  for (const item of items) addTo(lists, keyOf(item), item);
  return lists;
}

/** Compares by code unit and not by locale, so that every machine sorts alike. */
export function compareStrings(a: string, b: string): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}

/** A map that also has the entries of `base`, without the cost of copying them. */
class InheritingMap<Key, Value> extends Map<Key, Value> {
  constructor(readonly base: ReadonlyMap<Key, Value>) {
    super();
  }

  override get(key: Key): Value | undefined {
    return super.get(key) ?? this.base.get(key);
  }

  override has(key: Key): boolean {
    return super.has(key) || this.base.has(key);
  }

  override [Symbol.iterator](): MapIterator<[Key, Value]> {
    return this.#whole().entries();
  }

  override keys(): MapIterator<Key> {
    return this.#whole().keys();
  }

  override values(): MapIterator<Value> {
    return this.#whole().values();
  }

  override get size(): number {
    return this.#whole().size;
  }

  #whole(): Map<Key, Value> {
    return new Map([...this.base, ...super.entries()]);
  }
}

/** Only the members that `InheritingMap` overrides see the entries of `base`. */
export function mapAbove<Key, Value>(base: ReadonlyMap<Key, Value> | undefined): Map<Key, Value> {
  return base ? new InheritingMap(base) : new Map();
}

/** The keys of a map from `mapAbove`, without those of its base. */
export function ownKeys<Key>(map: ReadonlyMap<Key, unknown>): Key[] {
  return [...Map.prototype.keys.call(map)];
}

export function memoized<Key extends object, Value>(
  compute: (key: Key) => Value,
): (key: Key) => Value {
  const values = new WeakMap<Key, Value>();
  return (key) => {
    const known = values.get(key);
    if (known !== undefined) return known;
    const value = compute(key);
    values.set(key, value);
    return value;
  };
}
