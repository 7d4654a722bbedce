import { expect, test } from "vitest";
import { readBoostDot } from "../../src/select/boost-dot.ts";
import { LISTING } from "../support/listing.js";

const children = [
  {
    name: "s",
    enabled: true,
    file: "C:\\a (1)\\t.cpp",
    line: 1,
    labels: ["x|y", "z"],
    dependsOn: ["off"],
    children: [
      {
        name: 'f<"a|b"];(2)>',
        enabled: true,
        file: "/t|u.cpp",
        line: 2,
        timeout: 5,
        expectedFailures: 3,
      },
    ],
  },
  { name: "off", enabled: false, file: "t.cpp", line: 3 },
];

test("names, labels and dependencies are parsed, whatever their characters and other output", () => {
  expect(readBoostDot(`noise ${LISTING}}\nmore`.replaceAll("\n", "\r\n"))).toEqual([
    { name: 'My "tests"', children },
  ]);
});

test("a truncated listing gives no tree", () => {
  for (let length = 0; length < LISTING.length - 3; length++)
    expect(readBoostDot(LISTING.slice(0, length))).toEqual([]);
});
