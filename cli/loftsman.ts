// The command's entry as a module. launch.ts starts it.
import { main } from './main.js';

await main(process.argv.slice(2));
