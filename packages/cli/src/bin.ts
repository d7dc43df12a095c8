#!/usr/bin/env node
import { runAsCommand } from './index.js';

await runAsCommand();
