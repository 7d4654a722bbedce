// What ctest starts in place of a Boost.Test binary: `launcher.cjs SOCKET TEST PROGRAM ARGUMENTS…`.
// It hands its directory and its environment to the runparams that started ctest, and exits with
// the answer. It loads nothing else, because each test waits for it to start.

const [path = "", name, ...command] = process.argv.slice(2);
const socket = process.getBuiltinModule("node:net").connect(path);
let text = "";
socket.write(`${JSON.stringify({ name, command, env: process.env, cwd: process.cwd() })}\n`);
socket.setEncoding("utf8").on("data", (data) => {
  text += data;
});
// If runparams is gone, there is no answer, and the test fails.
socket.on("error", () => {});
socket.on("close", () => {
  const answer: import("./launches.js").Answer = text ? JSON.parse(text) : { code: 1, text: "" };
  if ("code" in answer) {
    process.getBuiltinModule("node:fs").writeSync(1, answer.text);
    process.exit(answer.code);
  }
  const { status, signal } = process
    .getBuiltinModule("node:child_process")
    .spawnSync(answer.program, command.slice(1), { stdio: "inherit" });
  if (signal) process.kill(process.pid, signal);
  process.exit(status ?? 1);
});
