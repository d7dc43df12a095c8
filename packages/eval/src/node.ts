export { type LoadTaskOptions, loadTask } from './tasks/load.js';
export { findTasks } from './tasks/locate.js';
export { checkTaskResultsPath, loadTaskResults, saveTaskResults } from './tasks/results-file.js';
