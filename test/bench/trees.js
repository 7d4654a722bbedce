// Trees and filters of any size, for the benchmarks.

/** Suites of 100 cases, ten to a group, with a label on every seventh case. */
export function treeOf(cases) {
  const range = (length, make) => Array.from({ length }, (_, index) => make(index));
  const suites = Math.ceil(cases / 100);
  const caseOf = (number) => ({
    name: `case_${number}`,
    ...(number % 7 === 0 && { labels: [`label_${number % 500}`] }),
  });
  const suiteOf = (number) => ({
    name: `suite_${number}`,
    children: range(100, (index) => caseOf(number * 100 + index)),
  });
  const groupOf = (number) => ({
    name: `group_${number}`,
    children: range(Math.min(10, suites - number * 10), (index) => suiteOf(number * 10 + index)),
  });
  return { name: "probe", children: range(Math.ceil(suites / 10), groupOf) };
}

/** Whole paths, wildcards of each kind, lists, labels, enablers and disablers, in turn. */
export function filtersOf(count, cases) {
  return Array.from({ length: count }, (_, index) => {
    const number = (index * 7919) % cases;
    const suite = Math.floor(number / 100);
    const group = Math.floor(suite / 10);
    return [
      `group_${group}/suite_${suite}/case_${number}`,
      `group_${group}/suite_${suite}`,
      `*/*/case_${number}*`,
      `*/*/*_${number}`,
      `group*/*/*e_${number}*`,
      `+*/suite_${suite},suite_0/case_${number},case_1`,
      `@label_${(index * 7) % Math.min(cases, 500)}`,
      `!*/*/case_${number}`,
    ][index % 8];
  }).join(":");
}

/** Misspells a quarter of the filters, each kind alike, so that they match nothing. */
export function withMisses(filters) {
  const misspelled = (filter) =>
    filter.replace(/case_|suite_|label_|e_|\*_/g, (word) => word.replace("_", "x_"));
  return filters
    .split(":")
    .map((filter, index) => ((index + Math.floor(index / 8)) % 4 ? filter : misspelled(filter)))
    .join(":");
}
