// `npm start -- [DATA...] [FLAGS]`: `entropy-moe train`, with defaults for the data and the output folder.
import { main } from '@entropy-moe/cli';
import { completeArguments } from './arguments.js';

// npm runs scripts in the checkout's root. The user's paths start from where they typed the command.
process.chdir(process.env.INIT_CWD ?? '.');
await main(['train', ...(await completeArguments(process.argv.slice(2)))]);
