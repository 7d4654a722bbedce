// A config file as a tree. Every format gives the same tree, so one reader serves all depths.

import { isPlainData, setField } from "./data.js";

export interface ConfigNode {
  readonly value: unknown;
  /** The source text of a scalar that is not a string, such as 1.10. */
  readonly text?: string | undefined;
  /** The line of its key, or of its place in a list. */
  readonly line?: number | undefined;
  /** It is a string in which variables were expanded, or it contains one and is a copy. */
  readonly isExpanded?: boolean;
  /** By key or index. Read them with `childOf` or `entriesOf`. */
  readonly children?: ReadonlyMap<string, ConfigNode> | undefined;
}

export type Position = Pick<ConfigNode, "text" | "line">;

export function isContainer(value: unknown): value is object {
  return typeof value === "object" && value !== null && isPlainData(value);
}

/**
 * The tree of data that came from code. It calls no getters, and an object that is reached twice,
 * as in a cycle, is visited once.
 */
export function treeOf(
  root: unknown,
  positionOf?: (container: object, key: string, value: unknown) => Position,
): ConfigNode {
  const containers = new Map<object, Map<string, ConfigNode>>();
  const nodeOf = (value: unknown, position?: Position): ConfigNode => {
    if (!isContainer(value)) return { value, ...position };
    if (!containers.has(value)) containers.set(value, new Map());
    return { value, ...position, children: containers.get(value) };
  };
  const tree = nodeOf(root);
  // A map's iterator also visits what is added to it on the way.
  for (const [container, children] of containers)
    for (const key of Object.keys(container)) {
      const field = Object.getOwnPropertyDescriptor(container, key)!;
      if ("value" in field)
        children.set(key, nodeOf(field.value, positionOf?.(container, key, field.value)));
    }
  return tree;
}

/** A child that has no line, or does not exist, gets the line of its parent. */
export function childOf({ value, children, line }: ConfigNode, key: string): ConfigNode {
  const fields = Object(value);
  const child = children?.get(key) ?? treeOf(Object.hasOwn(fields, key) ? fields[key] : undefined);
  return child.line === undefined ? { ...child, line } : child;
}

export function nodeAt(root: ConfigNode, path: readonly string[]): ConfigNode {
  return path.reduce(childOf, root);
}

/** The keys of an object or the indexes of a list, each with its node. */
export function entriesOf(node: ConfigNode): [key: string, node: ConfigNode][] {
  const { value } = node;
  const keys = Array.isArray(value) ? Array.from(value.keys(), String) : Object.keys(Object(value));
  return keys.map((key) => [key, childOf(node, key)]);
}

/** Builds the node of a list or an object from those of its items. */
export class ContainerBuilder {
  readonly value: unknown[] | Record<string, unknown>;
  readonly children = new Map<string, ConfigNode>();

  constructor(isList: boolean) {
    this.value = isList ? [] : {};
  }

  /** The key of a list's item is its index. */
  add(child: ConfigNode, key: string = String(this.children.size)): void {
    this.children.set(key, child);
    setField(this.value, key, child.value);
  }
}

/** A scalar as it was written, which keeps what parsing loses, such as the 0 of 1.10. */
export function scalarText({ value, text }: ConfigNode): string | undefined {
  if (typeof value === "string") return value;
  if (value instanceof Date) return text;
  return typeof value === "number" || typeof value === "boolean"
    ? (text ?? String(value))
    : undefined;
}
