// One JUnit file from the files of the processes of a split run. Each of those lists every case of
// the binary, with the cases of the other processes as skipped.

import { DOMImplementation, DOMParser, type Element, XMLSerializer } from "@xmldom/xmldom";
import type { Node, Tree } from "../../select/tree.js";
import { groupBy } from "../../values/lists.js";
import { attributeValue } from "../jobs/results.js";
import { repairJunit, xmlText } from "./repair.js";

const TESTCASE =
  /<testcase\b[^<>]*?(?: classname="([^"]*)")? name="([^"]*)"[^<>]*>.*?<\/testcase>/gs;
const PROPERTIES = /<properties>.*?<\/properties>/s;

/** What we know of a case apart from Boost.Test's own entry. */
export interface Verdict {
  status: "passed" | "failed" | "skipped";
  /** Why it failed or was skipped, where Boost.Test could not say so itself. */
  cause?: string | undefined;
  /** The lines that it logged. */
  log?: string | undefined;
}

/** A name as Boost.Test writes it in JUnit. */
function junitName({ unit }: Node): string {
  return unit.name.replaceAll("/", ".").replaceAll(" ", "_");
}

function className({ parent }: Node): string {
  if (!parent?.parent) return "";
  return [className(parent), junitName(parent)].filter(Boolean).join(".");
}

function childrenOf(element: Element, ...tags: string[]): Element[] {
  return tags.flatMap((tag) => [...element.getElementsByTagName(tag)]);
}

export class JunitReport {
  readonly #document = new DOMImplementation().createDocument(null, "");
  readonly #entries = new Map<Node, Element>();
  /** The entries of fixtures that failed, and of faults outside any case. */
  readonly #others = new Map<string, Element>();
  readonly #casesByName: Map<string, Node[]>;
  #properties: Element | undefined;

  constructor(readonly tree: Tree) {
    const cases = tree.filter(({ children }) => !children);
    this.#casesByName = groupBy(cases, (node) => xmlText(`${className(node)} ${junitName(node)}`));
  }

  #parse(xml: string): Element | undefined {
    try {
      const root = new DOMParser({ onError() {} }).parseFromString(xml, "text/xml").documentElement;
      return root ? this.#document.importNode(root, true) : undefined;
    } catch {
      // The case gets an entry from its verdict instead.
      return undefined;
    }
  }

  #element(tag: string, attributes: Record<string, string | number>, text = ""): Element {
    const element = this.#document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) {
      if (value !== "") element.setAttribute(name, xmlText(String(value)));
    }
    if (text) element.appendChild(this.#document.createTextNode(xmlText(text)));
    return element;
  }

  /** Boost.Test lists the expected failures of a case that passed, which CI would take for real ones. */
  #excuseExpectedFailures(entry: Element): void {
    const said = childrenOf(entry, "system-err")[0]?.textContent ?? "";
    if (said.startsWith("Failures detected in:")) return;
    for (const failure of childrenOf(entry, "failure")) {
      const output =
        childrenOf(entry, "system-out")[0] ?? entry.appendChild(this.#element("system-out", {}));
      output.appendChild(
        this.#document.createTextNode(`Expected: ${failure.textContent?.trimStart()}`),
      );
      entry.removeChild(failure);
    }
  }

  /** Takes the entries of `cases` from the text that one process wrote. */
  take(text: string, cases: ReadonlySet<Node>): void {
    const xml = repairJunit(text);
    const properties = PROPERTIES.exec(xml)?.[0];
    if (properties) this.#properties ??= this.#parse(properties);
    // Two cases may have one name in JUnit. They come in the order of the tree.
    const seen = new Map<string, number>();
    for (const [fragment, classname = "", name = ""] of xml.matchAll(TESTCASE)) {
      const key = attributeValue(`${classname} ${name}`);
      const turn = seen.get(key) ?? 0;
      seen.set(key, turn + 1);
      const node = this.#casesByName.get(key)?.[turn];
      const isWanted = node ? cases.has(node) : /<(failure|error) /.test(fragment);
      const entry = isWanted ? this.#parse(fragment) : undefined;
      if (!entry) continue;
      if (node?.unit.expectedFailures) this.#excuseExpectedFailures(entry);
      if (node) this.#entries.set(node, entry);
      else this.#others.set(key, entry);
    }
  }

  has(node: Node): boolean {
    return this.#entries.has(node);
  }

  get hasFailure(): boolean {
    const entries = [...this.#entries.values(), ...this.#others.values()];
    return entries.some((entry) => childrenOf(entry, "failure", "error").length > 0);
  }

  /** Makes sure that a case has an entry, and that the entry agrees with the verdict. */
  confirm(node: Node, { status, cause = "", log }: Verdict): void {
    const names = { classname: className(node), name: junitName(node), time: 0 };
    const entry = this.#entries.get(node) ?? this.#element("testcase", names);
    this.#entries.set(node, entry);
    if (status === "passed") return;
    const skips = childrenOf(entry, "skipped");
    if (status === "skipped" && !skips[0])
      entry.appendChild(this.#element("skipped", { message: cause }));
    if (status === "skipped" || childrenOf(entry, "failure", "error")[0]) return;
    for (const skip of skips) entry.removeChild(skip);
    const failure = this.#element(
      cause ? "error" : "failure",
      { message: cause || "failure" },
      log,
    );
    entry.insertBefore(failure, entry.firstChild);
  }

  /** Adds an error that belongs to no case. */
  addFault(message: string): void {
    const entry = this.#element("testcase", { name: `process-${this.#others.size + 1}`, time: 0 });
    entry.appendChild(this.#element("error", { message }));
    this.#others.set(message, entry);
  }

  text(): string {
    const ofCases = this.tree.flatMap((node) => this.#entries.get(node) ?? []);
    const entries = [...ofCases, ...this.#others.values()];
    const kinds = entries.map((entry) =>
      ["error", "failure", "skipped"].find((tag) => childrenOf(entry, tag)[0]),
    );
    const count = (kind: string): number => kinds.filter((each) => each === kind).length;
    const seconds = entries.reduce(
      (sum, entry) => sum + (Number(entry.getAttribute("time")) || 0),
      0,
    );
    const suite = this.#element("testsuite", {
      tests: entries.length,
      skipped: count("skipped"),
      errors: count("error"),
      failures: count("failure"),
      id: 0,
      name: junitName(this.tree[0]),
      time: seconds.toFixed(6),
    });
    const serializer = new XMLSerializer();
    for (const child of this.#properties ? [this.#properties, ...entries] : entries) {
      suite.appendChild(this.#document.createTextNode("\n"));
      suite.appendChild(child);
    }
    suite.appendChild(this.#document.createTextNode("\n"));
    return `<?xml version="1.0" encoding="UTF-8"?>\n${serializer.serializeToString(suite)}\n`;
  }
}
