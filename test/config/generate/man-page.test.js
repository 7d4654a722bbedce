// test/tools/groff.test.js formats these pages.

import { boostTest } from "runparams/boost";
import { manPage } from "runparams/generate";
import { expect, test } from "vitest";
import { hostileTable } from "../../support/hostile-table.js";
import { cli } from "../../support/processes.js";

test("the page is ASCII, has only our own macros, and shows no secret or hidden parameter", () => {
  const page = manPage(hostileTable);
  expect(page).toMatch(/^[ -~\n]+$/);
  expect(
    page
      .match(/^[.'].*/gm)
      .filter((line) => !/^\.(TH|SH|SS|TP|PP|IP|br|nf|fi|nh|ds|ad)\b/.test(line)),
  ).toEqual([]);
  expect(page.match(/(?<=^\.SH ).*/gm).join(" ")).toBe(
    "NAME SYNOPSIS DESCRIPTION OPTIONS COMMANDS ENVIRONMENT FILES EXAMPLES NOTES",
  );
  expect(page).not.toMatch(/hunter2|injected/);
});

test("the command prints it", () => {
  expect(cli(["docs", "--print=man"]).stdout).toBe(manPage(boostTest));
  expect(cli(["docs", "run", "--print=man"]).stdout).toContain("\\fBrunparams run\\fR [FLAGS]");
  expect(cli(["docs", "--print=json"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("markdown, man or env"),
  });
});
