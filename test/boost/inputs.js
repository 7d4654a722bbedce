// Random command lines and environments for Boost.Test: mostly right, with every kind of slip.

import fc from "fast-check";
import { boostTest } from "runparams/boost";

const rows = Object.entries(boostTest.parameters).map(([name, row]) => ({ name, ...row }));
const mostly = (usual, rare, weight = 8) =>
  fc.oneof({ arbitrary: usual, weight }, { arbitrary: rare, weight: 1 });
const joined = (piece, separator) =>
  fc.array(piece, { minLength: 1, maxLength: 3 }).map((pieces) => pieces.join(separator));
const pick = fc.constantFrom;

function valueFor({ type, values, synonyms = {}, levels }) {
  const logger = fc
    .tuple(
      pick("HRF", "XML", "JUNIT", "CLF", "JUNIT", "HRF", ""),
      pick("", "", "success", ...(levels ?? [])),
      pick("", "", "stdout", "stderr", "a.log", "b c.xml", "C:\\r.xml", "a,b"),
      fc.nat(3),
    )
    .map(([format, level, sink, count]) => [format, level, sink].slice(0, count + 1).join(","));
  const whole = pick("0", "1", "7", "010", "+5", " 5", "4294967295", "4294967296", "5 ", "1.5");
  const usual = {
    boolean: pick("yes", "no", "Y", "n", "TRUE", "false", "1", "0", " no", "yes "),
    enum: values && pick(...values, ...Object.keys(synonyms)),
    unsigned: whole,
    long: whole,
    string: pick("stdout", "stderr", "a.log", "./d/b c.txt", "é=1", "x:y"),
    filters: joined(
      pick("a", "a/b,c*", "!@slow", "+*x", "@db", "", "a//b", "/a", "a b", "!", "+"),
      ":",
    ),
    loggers: joined(logger, ":"),
  };
  return mostly(usual[type], pick("", "x", "ALL", "-", "-x", " ", '"a"', "no", "3"), 15);
}

const flag = pick(...rows).chain((row) =>
  fc
    .tuple(valueFor(row), mostly(fc.constant(99), fc.integer({ min: 1, max: 12 }), 3), fc.nat(39))
    .map(([value, length, form]) => {
      const name = row.name.slice(0, length);
      const short = `-${row.short ?? "z"}`;
      const rare = [
        [`--${name}`],
        [`--${name}`],
        [`--${name}`, value],
        [`--no_${name}`],
        [`--${name}=`, value],
        [short],
        [short + value],
        [`-${name}=${value}`],
        [`--${name}:${value}`],
        [`${short}=${value}`],
      ];
      return rare[form] ?? (form < 18 && row.short ? [short, value] : [`--${name}=${value}`]);
    }),
);

const other = pick(
  ["word"],
  ["--", "x", "--y"],
  ["--help"],
  ["--help=rand"],
  ["--help=log"],
  ["-?"],
  ["--version"],
  ["-"],
  [""],
  ["/x"],
  ["--zz"],
  ["–p"],
);
const variable = pick(...rows).chain((row) =>
  fc.tuple(fc.constant(row.env ?? `BOOST_TEST_${row.name.toUpperCase()}`), valueFor(row)),
);

export const inputs = fc.record({
  argv: fc.array(mostly(flag, other, 12), { maxLength: 4 }).map((flags) => flags.flat()),
  env: fc.array(variable, { maxLength: 2 }).map(Object.fromEntries),
});
