// @ts-check
import { setUp } from './setup.js';

setUp();
