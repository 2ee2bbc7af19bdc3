#!/usr/bin/env node
'use strict';

// Node 22 and later can keep compiled code between runs, which shortens start-up.
require('node:module').enableCompileCache?.();
require('../dist/cli/main').main(process.argv.slice(2));
