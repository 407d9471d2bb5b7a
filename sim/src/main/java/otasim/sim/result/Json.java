package otasim.sim.result;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.OptionalLong;
import otasim.sim.text.Figures;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.EnumNamingStrategies;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.ValueSerializerModifier;

/**
 * Writes records with their components in snake case, leaving out absent ones. Times are nanoseconds in Java and seconds
 * in JSON: {@code costNanos} is written as {@code cost_s}.
 */
public final class Json {
    /** Marks a record whose components are all times, and so do not repeat their unit. */
    interface Times {}

    private static final JsonMapper MAPPER = JsonMapper.builder()
            .propertyNamingStrategy(new KeyNames())
            .enumNamingStrategy(EnumNamingStrategies.SNAKE_CASE)
            .changeDefaultPropertyInclusion(inclusion -> inclusion.withValueInclusion(JsonInclude.Include.NON_ABSENT))
            .addModule(new SimpleModule().setSerializerModifier(new TimesInSeconds()))
            .enable(SerializationFeature.INDENT_OUTPUT)
            .build();

    private Json() {}

    public static String of(Object result) {
        return MAPPER.writeValueAsString(result);
    }

    private static final class KeyNames extends PropertyNamingStrategies.SnakeCaseStrategy {
        @Override
        public String translate(String name) {
            return super.translate(name).replaceFirst("_nanos$", "_s");
        }
    }

    private static final class TimesInSeconds extends ValueSerializerModifier {
        @Override
        public List<BeanPropertyWriter> changeProperties(
                SerializationConfig config, BeanDescription.Supplier bean, List<BeanPropertyWriter> properties) {
            for (BeanPropertyWriter property : properties) {
                if (Times.class.isAssignableFrom(bean.getBeanClass())
                        || property.getMember().getName().endsWith("Nanos")) {
                    property.assignSerializer(new Seconds());
                }
            }
            return properties;
        }
    }

    private static final class Seconds extends ValueSerializer<Object> {
        @Override
        public void serialize(Object nanos, JsonGenerator out, SerializationContext context) {
            out.writeNumber(
                    Figures.toSeconds(nanos instanceof OptionalLong present ? present.getAsLong() : (Long) nanos));
        }

        @Override
        public boolean isEmpty(SerializationContext context, Object nanos) {
            return nanos.equals(OptionalLong.empty());
        }
    }
}
