export { helpText } from "./help.js";
