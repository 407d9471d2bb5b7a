/** A report's sentences, tables and charts, before they are laid out. Internal. */
@NullMarked
package otasim.report.document;

import org.jspecify.annotations.NullMarked;
