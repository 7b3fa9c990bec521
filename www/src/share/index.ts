// The script of the dialogs, which is loaded when one is first opened.
import "./about.js";
import "./dialog.js";
import "./pinned.js";
