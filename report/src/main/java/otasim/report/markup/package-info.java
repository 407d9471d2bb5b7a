/** A page as a tree, in which text can never become markup. Internal. */
@NullMarked
package otasim.report.markup;

import org.jspecify.annotations.NullMarked;
