import { doTasks } from '../../src/normalize/clean/task.js';
import { serve } from './worker-pool.js';

serve(doTasks);
