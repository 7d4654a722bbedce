#!/usr/bin/env node
// Stands in for fixtures/cpp/scripted.cpp, so that the runner can be tested without a compiler. It
// reads the same variables. test/boost/fake.test.js checks that it answers as the real one does.

const fs = require("node:fs");

const { env } = process;
const FILE = "fake.cpp";
const description = env.CASES_FILE ? fs.readFileSync(env.CASES_FILE, "utf8") : (env.CASES ?? "");
const words = description.split(/\s+/).filter(Boolean);
const dashes = process.argv.includes("--") ? process.argv.indexOf("--") : process.argv.length;
const flags = process.argv.slice(2, dashes);
const VARIABLES = { run_test: "RUN_FILTERS" };

function setting(name) {
  const flag = flags.find((each) => each.startsWith(`--${name}=`));
  return flag?.slice(name.length + 3) ?? env[`BOOST_TEST_${VARIABLES[name] ?? name.toUpperCase()}`];
}

function writerTo(sink, fallback) {
  const descriptor = { stdout: 1, stderr: 2 }[sink ?? fallback] ?? fs.openSync(sink, "w");
  return (text) => fs.writeFileSync(descriptor, text);
}

const [print, printError] = [writerTo("stdout"), writerTo("stderr")];

function die(signal) {
  process.removeAllListeners(signal).kill(process.pid, signal);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
}

// The tree

const units = new Map();
const root = { name: "scripted", path: "", id: 1, children: [], fixtures: [] };
const within = (unit) => [unit, ...(unit.children ?? []).flatMap(within)];
const casesIn = (unit) => within(unit).filter(({ children }) => !children);

function addUnit(path, fields) {
  const parent = suiteAt(path.split("/").slice(0, -1).join("/"));
  const name = decodeURIComponent(path.split("/").at(-1)).replace(/[:*@+!/,]/g, "_");
  const fullName = parent.path ? `${parent.path}/${name}` : name;
  const unit = { name, path: fullName, word: path, parent, id: units.size + 2, ...fields };
  parent.children.push(unit);
  return units.set(path, unit).get(path);
}

function suiteAt(path) {
  return path === "" ? root : (units.get(path) ?? addUnit(path, { children: [], fixtures: [] }));
}

for (const word of [...words, ...Array.from({ length: env.MANY }, (_, at) => `case_${at}`)]) {
  const [, path, action = "pass", needed] = /^([^=]*)(?:=([^>]*)(?:>(.*))?)?$/.exec(word);
  if (path.endsWith("/")) suiteAt(path.slice(0, -1)).fixtures.push(action);
  else addUnit(path, { action, needed });
}

const expectedIn = (unit) => casesIn(unit).filter(({ action }) => action === "expected").length;
const isOn = (unit) => casesIn(unit).some(({ action }) => action !== "off");

function dotOf(unit) {
  const { id, name, parent, children, needed } = unit;
  const inner = children ? `{\n${children.map(dotOf).join("")}}\n` : "";
  const style = `fontname=Helvetica,color=${isOn(unit) ? "green" : "yellow"}`;
  if (!parent) return `tu1[shape=ellipse,peripheries=2,${style},label="${name}"];\n${inner}`;
  const timeout = (unit.fixtures ?? [unit.action]).includes("timed") ? "|timeout=1" : "";
  const failures = expectedIn(unit) ? `|expected failures=${expectedIn(unit)}` : "";
  const edge = needed ? `tu${id} -> tu${units.get(needed).id}[color=red,style=dotted];\n` : "";
  const label = `${name}|${FILE}(1)${timeout}${failures}`;
  return `tu${id}[shape=Mrecord,${style},label="${label}"];\ntu${parent.id} -> tu${id};\n${edge}${inner}`;
}

/** `select` is compared with the real Boost.Test in tests of its own. */
function enabledCases() {
  const text = setting("run_test");
  if (!text) return new Set(casesIn(root).filter(isOn));
  const { config } = require("runparams").parse(require("runparams/boost").boostTest, {
    argv: ["-t", text],
  });
  const treeOf = (unit) => ({
    name: unit.name,
    enabled: isOn(unit),
    children: unit.children?.map(treeOf),
    dependsOn: unit.needed && [units.get(unit.needed).path],
    source: unit,
  });
  const { cases = [], skipped = [] } = require("runparams/select").select(treeOf(root), config);
  return new Set([...cases, ...skipped].map(({ unit }) => unit.source));
}

/** Siblings run after those that they depend on. */
function rankOf(unit) {
  const needed = casesIn(unit).flatMap((each) => units.get(each.needed) ?? []);
  const isNeeded = (other) => other !== unit && needed.some((each) => within(other).includes(each));
  return needed[0]
    ? Math.max(0, ...unit.parent.children.filter(isNeeded).map((each) => rankOf(each) + 1))
    : 0;
}

// The log and the report

const LEVELS = ["all", "test_suite", "message", "warning", "error"];
const [, level = setting("log_level") ?? "error", sink] = setting("logger")?.split(",") ?? [];
let threshold = LEVELS.indexOf(level);
let writeLog = print;
let writeReport = printError;
const log = (at, line) => LEVELS.indexOf(at) >= threshold && writeLog(`${line}\n`);

/** Ends a case or a fixture, as an exception does. */
class Abort {
  constructor(message, place = "unknown location(0)") {
    Object.assign(this, { message, place });
  }
}

function check(unit, isTrue, message, place = `${FILE}(2)`, kind = "error") {
  unit[isTrue ? "passed" : "failed"]++;
  if (isTrue) log("all", `${place}: info: check has passed`);
  else log("error", `${place}: ${kind}: in "${unit.path || unit.name}": ${message}`);
}

const total = (unit, field) => within(unit).reduce((sum, each) => sum + (each[field] ?? 0), 0);

function resultOf(unit) {
  if (unit.isSkipped) return "skipped";
  if (unit.isAborted) return "aborted";
  const hasFailedChild =
    unit.children && casesIn(unit).some((each) => /failed|aborted/.test(resultOf(each)));
  return hasFailedChild || total(unit, "failed") > expectedIn(unit) ? "failed" : "passed";
}

function reportOf(unit) {
  const tag = unit.children ? "TestSuite" : "TestCase";
  const name = unit.name.replace(/[<>&"]/g, (each) => `&#${each.charCodeAt(0)};`);
  const inner = (unit.isSkipped ? [] : (unit.children ?? [])).filter(isEnabled).map(reportOf);
  const counts = `assertions_passed="${total(unit, "passed")}" assertions_failed="${total(unit, "failed")}"`;
  return `<${tag} name="${name}" result="${resultOf(unit)}" ${counts}>${inner.join("")}</${tag}>`;
}

// What the cases do

const state = { exitCode: undefined, atExit: "", buffered: "" };
let interrupt;
const SIGABRT = "signal: SIGABRT (application abort requested)";

function sleep(milliseconds) {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, milliseconds);
    interrupt = () => {
      clearTimeout(timer);
      reject(new Abort(SIGABRT));
    };
  });
}

function isFirstTry(name) {
  const mark = `tried-${encodeURIComponent(name)}`;
  return !fs.existsSync(mark) && fs.writeFileSync(mark, "") === undefined;
}

function stop(message, place) {
  throw new Abort(message, place);
}

async function hold(resource) {
  try {
    fs.mkdirSync(resource);
  } catch {
    stop(`${resource} is in use`, `${FILE}(2)`);
  }
  await sleep(200);
  fs.rmdirSync(resource);
}

function mixed(unit) {
  print(`${unit.word} out\n`);
  printError(`${unit.word} err\n`);
  check(unit, unit.action === "mixed", 'check action == "mixed" has failed');
  state.buffered += `${unit.word} unfinished`;
}

const ACTIONS = {
  fail: (unit) => check(unit, false, "it fails"),
  expected: (unit) => check(unit, false, "it fails"),
  flaky: (unit) => isFirstTry(unit.word) && check(unit, false, "it fails once"),
  helper: (unit) => check(unit, false, "the helper fails", "helper.hpp(1234)"),
  odd(unit) {
    log("message", "]]></system-out> <a> & \x1b[31m");
    check(unit, false, "]]> twice ]]></failure> \x01 \ufffd end");
  },
  require: () => stop("it stops", `${FILE}(2)`),
  throw: () => stop("std::runtime_error: thrown"),
  abort() {
    state.isSpoiled = true;
    stop(SIGABRT);
  },
  abortonce: (unit) => isFirstTry(unit.word) && stop(SIGABRT),
  segv() {
    if (setting("catch_system_errors") === "no") die("SIGSEGV");
    state.isOver = true;
    stop("signal: SIGSEGV, si_code: -6 (memory access violation)");
  },
  kill: () => die("SIGKILL"),
  killonce: (unit) => isFirstTry(unit.word) && die("SIGKILL"),
  exit: () => process.exit(0),
  quit: () => (sink && !state.exitCode ? die("SIGSEGV") : process.exit(state.exitCode ?? 1)),
  atexit: () => Object.assign(state, { exitCode: 23 }),
  report: () => Object.assign(state, { exitCode: 23, atExit: "report at exit\n" }),
  async hangonce(unit) {
    if (!isFirstTry(unit.word)) return;
    state.buffered += "buffered text";
    unit.checkpoint = ": waiting";
    await sleep(60_000);
  },
  deaf: () => process.on("SIGINT", () => {}) && sleep(60_000),
  spoil: () => Object.assign(state, { isSpoiled: true }),
  set: () => Object.assign(state, { isSet: true }),
  needs: (unit) => check(unit, state.isSet, "check is_set has failed"),
  minds: (unit) => check(unit, !state.isSet, "check !is_set has failed"),
  port: () => hold("port"),
  slot: () => hold(`slot-${env.RUNPARAMS_SLOT}`),
  remove: () => fs.rmSync(env.BINARY),
  leave() {
    const { pid } = require("node:child_process").spawn("sleep", ["60"], { stdio: "ignore" });
    fs.appendFileSync(env.TRACE, `child ${pid}\n`);
  },
  orphan() {
    const { pid } = require("node:child_process").spawn("sleep", ["60"], { detached: true });
    fs.appendFileSync(env.TRACE, `orphan ${pid}\n`);
    return sleep(60_000);
  },
  context({ word }) {
    const own = process.argv.slice(dashes + 1).map((arg) => ` ${arg}`);
    print(`${word} in ${process.cwd()} with ${env.SETTING ?? ""}${own.join("")}\n`);
  },
  mixed,
  mixedfail: mixed,
  async talk({ path, word }) {
    log("message", "a message");
    log("warning", `${FILE}(2): warning: in "${path}": a warning`);
    for (const line of [0, 1, 2]) {
      print(`${word} says ${line}\n`);
      await sleep(20);
    }
  },
  mimic({ path }) {
    log("message", `t.cpp(1): error: in "${path}": no\nt.cpp(1): Leaving test case "${path}"`);
    return sleep(50);
  },
  overflow() {
    printError("fake.cpp:2: runtime error: signed integer overflow\n");
    if (env.UBSAN_OPTIONS?.includes("halt_on_error=1")) process.exit(1);
  },
  captures: (unit) => check(unit, writeLog !== print || threshold > 2, "it captured the log"),
};

const FIXTURES = {
  ...ACTIONS,
  throw: () => stop("std::runtime_error: no database"),
  fail: (unit) => check(unit, false, "the fixture fails"),
  hangonce: () => isFirstTry("fixture") && sleep(60_000),
  killonce: () => isFirstTry("fixture") && die("SIGKILL"),
};

async function perform(unit, actions, action) {
  try {
    await (/^\d/.test(action) ? sleep(Number(action)) : actions[action]?.(unit));
  } catch (thrown) {
    if (!(thrown instanceof Abort)) throw thrown;
    unit.isAborted = true;
    check(unit, false, thrown.message, thrown.place, "fatal error");
    if (!unit.children && thrown.place[0] === "u")
      log("error", `${FILE}(2): last checkpoint${unit.checkpoint ?? ""}`);
  }
}

// The run

const enabled = enabledCases();
const isEnabled = (unit) => casesIn(unit).some((each) => enabled.has(each));

function skipReason(unit) {
  const needed = units.get(unit.needed);
  if (!isEnabled(unit)) return "disabled";
  if (needed && !(enabled.has(needed) && resultOf(needed) === "passed"))
    return `dependency test case "${needed.path}" did not pass`;
  return (unit.fixtures ?? [unit.action]).includes("skip") && "precondition failed";
}

async function runSuite(suite) {
  if (suite === root && /levels|log/.test(env.OUTPUT)) threshold = LEVELS.indexOf("warning");
  if (suite === root && env.OUTPUT === "streams") [writeLog, writeReport] = [print, print];
  for (const action of suite.fixtures) await perform(suite, FIXTURES, action);
  if (suite.isAborted) return;
  for (const child of suite.children.toSorted((a, b) => rankOf(a) - rankOf(b)))
    if (!state.isOver) await runUnit(child);
  for (const action of suite.fixtures.filter((each) => each[0] === "-"))
    if (!state.isOver) await perform(suite, FIXTURES, action.slice(1));
}

async function runCase(unit) {
  if (env.TRACE) fs.appendFileSync(env.TRACE, `${unit.word} ${process.pid}\n`);
  check(unit, !state.isSpoiled, "check !is_spoiled has failed");
  await perform(unit, ACTIONS, unit.action);
}

async function runUnit(unit) {
  const kind = unit.parent ? (unit.children ? "suite" : "case") : "module";
  const place = unit.parent ? `${FILE}(1): ` : "";
  const reason = skipReason(unit);
  Object.assign(unit, { passed: 0, failed: 0, isSkipped: Boolean(reason) });
  if (reason)
    return log("test_suite", `${place}Test ${kind} "${unit.path}" is skipped because ${reason}`);
  log("test_suite", `${place}Entering test ${kind} "${unit.name}"`);
  const start = performance.now();
  await (unit.children ? runSuite(unit) : runCase(unit));
  const time = Math.ceil(1000 * (performance.now() - start));
  log("test_suite", `${place}Leaving test ${kind} "${unit.name}"; testing time: ${time}us`);
}

async function main() {
  if (env.STRICT && process.argv.length > 2) return 2;
  writeReport = writerTo(setting("report_sink"), "stderr");
  if (setting("list_content") === "DOT") writeReport(`digraph G {rankdir=LR;\n${dotOf(root)}}\n`);
  else if (setting("list_content")) for (const { name } of root.children) writeReport(`${name}*\n`);
  if (setting("list_content")) return 0;
  writeLog = sink ? writerTo(sink) : print;
  if (enabled.size === 0) {
    writeReport(
      "Test setup error: no test cases matching filter or all test cases were disabled\n",
    );
    return 200;
  }
  process.on("SIGABRT", () => interrupt?.());
  await runUnit(root);
  if (!/levels|report/.test(env.OUTPUT)) writeReport(`<TestResult>${reportOf(root)}</TestResult>`);
  print(state.buffered);
  printError(state.atExit);
  const hasFailed = resultOf(root) !== "passed" && setting("result_code") !== "no";
  const failure = total(root, "failed") > expectedIn(root) ? 201 : 200;
  return state.exitCode ?? (hasFailed ? failure : 0);
}

main().then(process.exit);
