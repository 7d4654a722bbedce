#!/usr/bin/env node

// From Node 22.1 on, this caches compiled code and speeds up the next start.
require("node:module").enableCompileCache?.();
require("./command.js");
