// One fresh process of one contender: `once.js NAME start|warm`. Prints its time and its answer.

import { ARGV, ENV } from "./workload.js";

const [name, mode] = process.argv.slice(2);
const { load } = await import(`./contenders/${name}.js`);

const start = performance.now();
const { parse, resolve } = await load();
let config = await (resolve ? resolve(ARGV) : parse(ARGV, process.env));
let time = performance.now() - start;

function timeParses(milliseconds) {
  const begin = performance.now();
  let count = 0;
  for (; performance.now() - begin < milliseconds; count += 50) {
    for (let index = 0; index < 50; index++) config = parse(ARGV, ENV);
  }
  return ((performance.now() - begin) / count) * 1000;
}

if (mode === "warm") {
  timeParses(400);
  time = timeParses(300);
}
console.log(JSON.stringify({ time, config }));
