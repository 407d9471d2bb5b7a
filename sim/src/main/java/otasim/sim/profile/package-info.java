/** ECU and link profiles: the shipped ones by name, and users' files. Internal. */
@NullMarked
package otasim.sim.profile;

import org.jspecify.annotations.NullMarked;
