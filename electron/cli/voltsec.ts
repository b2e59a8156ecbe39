#!/usr/bin/env node
import module from 'node:module';

// Nothing else is imported here, so that all of it comes from the compile cache, where Node has one.
module.enableCompileCache?.();
void import('./program.ts').then(({ runProgram }) => runProgram());
