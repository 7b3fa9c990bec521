import { define } from "../ui/define.js";
import { DiskFit } from "./disk-fit.js";

define("disk-fit", DiskFit);
