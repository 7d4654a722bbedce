#!/usr/bin/env node

// Node 22.1 and later keep the code that they compile from here on, so the next start is quicker.
require("node:module").enableCompileCache?.();
require("./command.js");
