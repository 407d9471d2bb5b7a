/** The web console: its server and routes (docs/trainer.md). Internal. */
@NullMarked
package otasim.console;

import org.jspecify.annotations.NullMarked;
