export { type LoadTaskOptions, loadTask } from './multiple-choice/load.js';
export { findTasks } from './multiple-choice/locate.js';
export { checkTaskResultsPath, loadTaskResults, saveTaskResults } from './multiple-choice/results-file.js';
