// One process, so that all the tests share one server and one browser.

import "./editing.ts";
import "./views.ts";
import "./files.ts";
import "./links.ts";
import "./markup.ts";
import "./keyboard.ts";
import "./costs.ts";
import "./rust.ts";
