import { parse } from "runparams";
import { boostTest } from "runparams/boost";
import { expect, test } from "vitest";
import { tableOf } from "../../support/tables.js";
import {
  ACCEPTED,
  BOOST,
  codesOf,
  fails,
  fromText,
  fromYaml,
  gives,
  helpOf,
  REFUSED,
  refusalOf,
  verdicts,
  warning,
} from "./read.js";

const { formats, levels, synonyms } = boostTest.parameters.logger;
const row = { type: "loggers", formats, levels, synonyms };
const logger = (format, level, sink) => ({ format, level, sink });
const problemsOf = (text) => fromText(row, text, BOOST).problems;

test.each([
  ["CLF,success:JUNIT", [logger("HRF", "all", "stdout"), logger("JUNIT", "all", "p.xml")]],
  [
    "XML,,C:\\ci\\r.xml:HRF,,D:/r",
    [logger("XML", "error", "C:\\ci\\r.xml"), logger("HRF", "error", "D:/r")],
  ],
  ["HRF:XML", [logger("HRF", "error", "stdout"), logger("XML", "error", "stdout")]],
  ["HRF,,stderr:XML,,stderr", [logger("HRF", "error", "stderr"), logger("XML", "error", "stderr")]],
  [
    "HRF,,/dev/null:XML,,/dev/null",
    [logger("HRF", "error", "/dev/null"), logger("XML", "error", "/dev/null")],
  ],
])("%s is read without a warning", (text, loggers) => {
  expect(fromText(row, text)).toEqual(gives(loggers));
});

test("the program's name in a default sink has no separators", () => {
  const { config } = parse(tableOf({ x: row }), { argv: ["--x=JUNIT"], program: "my tests:$&" });
  expect(config.x[0].sink).toBe("my_tests_$&.xml");
});

test.each([
  ["hrf", "hrf", "HRF"],
  ["HRF,all:junit,warnin,r.xml", "junit", "HRF,all:JUNIT,warning,r.xml"],
  [",all", "", undefined],
  ["/r.xml", "/r.xml", undefined],
  ["constructor", "constructor", undefined],
  ["all", "all", undefined],
  ["success", "success", undefined],
  ["hrf:what", "hrf", undefined],
  [Array(20).fill("hrf").join(":"), "hrf", Array(20).fill("HRF").join(":")],
  [Array(21).fill("hrf").join(":"), "hrf", undefined],
])("the format in %s is refused", (text, format, fix) => {
  expect(fromText(row, text)).toEqual(
    fails(
      `"${format}" is not a log format (HRF, XML or JUNIT); a logger is format,level,sink`,
      fix,
    ),
  );
});

test.each([
  ["HRF,loud", "loud", undefined],
  ["HRF,loud,all", "loud", undefined],
  ["HRF,eror", "eror", "HRF,error"],
  ["HRF,JUNIT", "JUNIT", "HRF:JUNIT"],
  ["HRF,JUNIT,all", "JUNIT", "HRF:JUNIT,all"],
  ["HRF,JUNIT,loud", "JUNIT", undefined],
  ["HRF,error.", "error.", "HRF,,error."],
  ["HRF,out/log,all", "out/log", "HRF,all,out/log"],
  ["HRF,out/log,loud", "out/log", undefined],
  ["HRF,stderr,all", "stderr", "HRF,all,stderr"],
])("the level in %s is refused", (text, level, fix) => {
  expect(fromText(row, text)).toEqual(
    fails(expect.stringContaining(`"${level}" is not a log level (all, test_suite, `), fix),
  );
});

test.each([
  ["HRF,all,a,JUNIT,all", "JUNIT,all", "HRF,all,a:JUNIT,all"],
  ["HRF,all,a,b:XML", "b", "HRF,all,a:XML"],
])("the fourth field in %s gets a warning", (text, extra, fix) => {
  expect(problemsOf(text)).toEqual([
    warning("logger-field", expect.stringContaining(`"${extra}" is ignored`), fix),
  ]);
});

test.each([
  ["HRF,warning,a:HRF", "HRF,warning,a", logger("HRF", "warning", "stdout")],
  ["JUNIT,warning,a:JUNIT", "JUNIT,warning,a", logger("JUNIT", "all", "p.xml")],
])("in %s the last logger of the format wins, with a warning", (text, earlier, last) => {
  const cause = `${last.format} is given twice, so "${Object.values(last)}" replaces "${earlier}"`;
  expect(fromText(row, text, BOOST)).toEqual({
    value: [last],
    problems: [warning("logger-repeated", cause)],
  });
});

test("two loggers with one file get a warning", () => {
  expect(problemsOf("JUNIT:HRF,,a:XML,,a")).toEqual([
    warning("logger-same-sink", 'HRF and XML both write to "a" and would overwrite each other'),
  ]);
});

test.each([
  ["HRF:HRF", "Use each format only once."],
  ["HRF,,a:XML,,a", "Give each logger its own file."],
])("the warning about %s says what to do", (text, hint) => {
  expect(parse(tableOf({ x: row }, BOOST), { argv: [`--x=${text}`] }).warnings).toMatchObject([
    { hint },
  ]);
});

test("the schema refuses an object with an unknown format", () => {
  expect(verdicts(row, { format: "TAP" })).toEqual(REFUSED);
});

test.each([
  [{ format: "XML" }, logger("XML", "error", "stdout")],
  [{ format: "XML", level: "all" }, logger("XML", "all", "stdout")],
  [{ format: "XML", sink: "C:/a" }, logger("XML", "error", "C:/a")],
])("the object %j in a config file is completed", (given, complete) => {
  expect(fromYaml(row, JSON.stringify([given]))).toEqual(gives([complete]));
});

test.each([
  "CLF,success,a:XML",
  { format: "CLF", level: "", sink: "C:\\a" },
  { format: "XML", level: "success" },
])("the schema and resolve accept the config value %j", (value) => {
  expect(verdicts(row, value)).toEqual(ACCEPTED);
});

test.each([
  "HRF,loud",
  "success",
  1,
  {},
  { format: "" },
  { level: "all" },
  { format: "XML", other: 1 },
  { format: "XML", level: "loud" },
  { format: "XML", sink: 1 },
])("resolve, and for a native value the schema, refuse %j", (value) => {
  expect(verdicts(row, value)).toEqual(refusalOf(value));
});

test.each([
  [{ formats: undefined }, /is missing "formats"/],
  [{ levels: undefined }, /is missing "levels"/],
  [{ formats: {} }, /formats must be a non-empty object of formats/],
  [
    { formats: { A: { level: "loud", sink: "a" } } },
    /x\.formats\.A must have a sink, and a level from levels/,
  ],
  [{ formats: { A: { level: "all", sink: "" } } }, /x\.formats\.A must have a sink/],
  [{ formats: { A: { level: "all", sink: 1 } } }, /x\.formats\.A must have a sink/],
  [{ synonyms: { a: "b" } }, /synonyms\.a maps to "b"/],
])("loggers cannot declare %j", (field, message) => {
  expect(() => tableOf({ x: { ...row, ...field } })).toThrow(message);
});

test("help explains the syntax, with an example", () => {
  expect(helpOf(row)).toMatch(
    /each format\[,level\[,sink\]\].*--x=LOGGERS.*--x=JUNIT,,report\.log/s,
  );
});

test.each([
  ["HRF,all,a,b", ["error logger-field"]],
  ["HRF,,a:XML,,a", ["error logger-same-sink"]],
  ["HRF:HRF,all", []],
])("outside Boost's syntax, %j gives %j", (text, codes) => {
  expect(codesOf(fromText(row, text))).toEqual(codes);
});

test.each(["a,b", "a:b"])("a logger's sink cannot be %s", (sink) => {
  expect(verdicts(row, { format: "XML", sink }).resolve).toBe(false);
});
