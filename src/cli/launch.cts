#!/usr/bin/env node

// This file must also load in old versions of Node, so it avoids newer syntax.
const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);

if (major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)) {
  // From Node 22.1 on, this caches compiled code and speeds up the next start.
  const { enableCompileCache = () => {} } = require("node:module");
  enableCompileCache();
  require("./command.js");
} else {
  console.error(`error: this is Node ${process.versions.node}, which runparams does not support`);
  console.error("  Install Node 20.19 or a later 20.x, or Node 22.12 or later.");
  process.exitCode = 2;
}
