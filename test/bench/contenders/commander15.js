import { load as loadCommander } from "./commander.js";

export const load = () => loadCommander("commander15");
