// What the views may ask of the session.
export { analysisTitle } from './analysis-titles.ts';
export { designOf } from './drafts.ts';
export { currentRecord, readingOf } from './requests.ts';
export { cancelRuns, frontAnalysisId, runAll, runAllVariants, runAnalysis, showAnalysis, verify } from './runs.ts';
export { saveFile } from './save-file.ts';
export { changeProject, editVariant, flushSaves, switchVariant } from './saving.ts';
export { loadResult } from './stored-results.ts';
export { showPanel, showView } from './views.ts';
