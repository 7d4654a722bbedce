import { clip } from "../config/diagnostics/text.js";
import { linkDependencies } from "./dependencies.js";
import { indexTree, labelled, type Node, type Tree } from "./tree.js";
import type { Unit } from "./unit.js";

/** Graphviz fails on a very wide box, and on a string of 16,384 bytes. */
const DOT_LINE_LENGTH = 300;
const DOT_TEXT_LENGTH = 4000;
const LABELS_PER_LINE = 5;
const DOT_LINES = 40;

function textListing(tree: Tree): string {
  const lines = tree.slice(1).map(({ depth, name, enabled, unit: { description } }) => {
    const mark = enabled ? "*" : " ";
    return `${"    ".repeat(depth - 1)}${name}${mark}${description ? `: ${description}` : ""}\n`;
  });
  return lines.join("");
}

function dotLabel({ name, unit }: Node): string {
  const { labels = [], file, line, timeout, expectedFailures } = unit;
  const lines = [name];
  if (file) lines.push(line === undefined ? file : `${file}:${line}`);
  if (timeout) lines.push(`timeout: ${timeout} s`);
  if (expectedFailures) lines.push(`expected failures: ${expectedFailures}`);
  for (let at = 0; at < labels.length && lines.length <= DOT_LINES; at += LABELS_PER_LINE) {
    lines.push(
      lines.length < DOT_LINES ? `@${labels.slice(at, at + LABELS_PER_LINE).join(" @")}` : "…",
    );
  }
  // Graphviz reads backslashes and HTML entities in a label.
  const escaped = lines.map((each) =>
    clip(each, DOT_LINE_LENGTH)
      .replace(/["\\]/g, "\\$&")
      .replaceAll("&", "&amp;")
      .replace(/[\ufffe\uffff]/g, "\ufffd"),
  );
  return `"${escaped.join(escaped.join().length > DOT_TEXT_LENGTH ? '\\n" + "' : "\\n")}"`;
}

function dotListing(tree: Tree): string {
  linkDependencies(tree);
  const lines = ["digraph tests {", "  rankdir=LR;", "  node [fontname=Helvetica];"];
  for (const node of tree) {
    const shape = node.parent ? "shape=box, style=rounded" : "shape=ellipse";
    lines.push(
      `  u${node.id} [${shape}, color=${node.enabled ? "green" : "yellow"}, label=${dotLabel(node)}];`,
    );
    if (node.parent) lines.push(`  u${node.parent.id} -> u${node.id} [color=black];`);
  }
  for (const { id, dependencies = [] } of tree) {
    for (const dependency of dependencies)
      lines.push(`  u${id} -> u${dependency.id} [color=red, style=dashed, constraint=false];`);
  }
  return `${lines.join("\n")}\n}\n`;
}

/** The tree as Boost.Test's indented text (`HRF`), or as a graph for Graphviz (`DOT`). */
export function listContent(root: Unit, format: "HRF" | "DOT" = "HRF"): string {
  return (format === "DOT" ? dotListing : textListing)(indexTree(root));
}

/** In the order of their UTF-8 bytes, as C++ sorts them. */
export function labelsOf(tree: Tree): string[] {
  const labels = new Set<string>();
  for (const { unit } of labelled(tree)) for (const label of unit.labels ?? []) labels.add(label);
  const keyed = [...labels].map((label) => ({ label, bytes: Buffer.from(label) }));
  return keyed.sort((a, b) => a.bytes.compare(b.bytes)).map(({ label }) => label);
}

/** The labels in the tree, as Boost.Test lists them. */
export function listLabels(root: Unit): string {
  return `Available labels:\n  ${labelsOf(indexTree(root))
    .map((label) => `${label}\n  `)
    .join("")}\n`;
}
