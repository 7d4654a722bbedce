// Most starts print no help, so it is loaded on demand.

export { helpText } from "./help.js";
