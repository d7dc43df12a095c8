#!/usr/bin/env node
import { main } from './index.js';
import { guardStandardStreams } from './standard-streams.js';

guardStandardStreams();
await main(process.argv.slice(2));
