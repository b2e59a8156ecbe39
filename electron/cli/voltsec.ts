#!/usr/bin/env node
import { useCodeCache } from './code-cache.ts';

// Nothing else is imported here, so that all of it can come from the cache.
useCodeCache();
void import('./program.ts').then(({ runProgram }) => runProgram());
