// Reads the XML log of a process that has ended. No message in it can be mistaken for a tag.

import type { Failure, Failures } from "../../run/results.js";
import { groupedNumber } from "../../select/grouped-digits.js";
import type { Node } from "../../select/tree.js";
import { addTo } from "../../system/collections.js";
import { failureOf, limitFailures } from "../output/failures.js";
import { ProcessLog } from "../output/log.js";
import { childNamed, unescapeXml } from "../output/units.js";

const TOKEN =
  /<(Error|FatalError|Exception) [^<>]*><!\[CDATA\[(.*?)\]\]>|<!\[CDATA\[.*?\]\]>|<Test(?:Suite|Case) name="([^"]*)"(?: skipped="yes" reason="([^"]*)")?|<TestingTime>([^<]+)|(<\/Test(?:Suite|Case)>)/gs;

class XmlLog extends ProcessLog {
  readonly failures = new Map<Node, Failure[]>();

  failuresOf(node: Node): Failures | undefined {
    const failures = this.failures.get(node);
    return failures && (() => limitFailures(failures));
  }
}

export function readXmlLog(text: string, root: Node): ProcessLog {
  const log = new XmlLog(root);
  // How deep the log is inside units that the listing did not have.
  let unknown = 0;
  let ms = 0;
  for (const [, error, message, name, reason, time, end] of text.matchAll(TOKEN)) {
    const inner = log.open.at(-1);
    if (name !== undefined) {
      const node = inner ? childNamed(inner.node, unescapeXml(name)) : root;
      if (reason !== undefined) {
        if (node && !unknown && reason !== "disabled") log.skip(node, unescapeXml(reason));
      } else if (node && !unknown) log.enter(node);
      else unknown++;
    } else if (error) {
      const unit = inner ?? log.of(root);
      unit.errors++;
      unit.isCertain = true;
      unit.isFatal ||= error !== "Error";
      addTo(log.failures, unit.node, failureOf(error, message ?? "", `${message}\n`));
    } else if (time) {
      ms = groupedNumber(time) / 1000;
    } else if (end) {
      if (unknown) unknown--;
      else log.leave(log.running ? ms : 0);
    }
  }
  return log;
}
