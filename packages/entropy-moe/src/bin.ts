#!/usr/bin/env node
import { runAsCommand } from '@entropy-moe/cli';

await runAsCommand();
