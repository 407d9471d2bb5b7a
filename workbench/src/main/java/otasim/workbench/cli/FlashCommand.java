package otasim.workbench.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import otasim.delta.InvalidInputException;
import otasim.gateway.sequence.Programming;
import otasim.gateway.sequence.Sequence;
import otasim.gateway.update.Payload;
import otasim.gateway.update.UpdateResult;
import otasim.gateway.update.Updater;
import otasim.link.can.CanIds;
import otasim.link.event.EventSink;
import otasim.link.profile.LinkProfile;
import otasim.link.trace.TraceFile;
import otasim.report.FlashReport;
import otasim.report.text.TextLayout;
import otasim.sim.profile.Profiles;
import otasim.sim.result.FlashResult;
import otasim.sim.result.StepTimes;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;
import otasim.workbench.live.Flasher;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "flash",
        header = "Program a real ECU, or `otasim ecu`, over an SLCAN adapter.",
        description =
                "Runs a programming sequence once, and stops at the first refusal. For any ECU but otasim's own, give --sequence iso14229 or your own file.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class FlashCommand implements Callable<Integer> {
    @Parameters(paramLabel = "IMAGE", description = "An image in any format of docs/reference/images.md, or a patch.")
    private Path file;

    @Option(
            names = "--can",
            required = true,
            paramLabel = "ADDRESS",
            description = "The SLCAN adapter: tcp://HOST:PORT or serial:DEVICE.")
    private String adapter;

    @Option(
            names = "--request-id",
            paramLabel = "ID",
            converter = Converters.Address.class,
            description = "The CAN id that the ECU hears. Default: the link's, usually 0x7E0.")
    private @Nullable Long requestId;

    @Option(
            names = "--response-id",
            paramLabel = "ID",
            converter = Converters.Address.class,
            description = "The CAN id on which it answers. Default: the link's, usually 0x7E8.")
    private @Nullable Long responseId;

    @Option(
            names = "--address",
            paramLabel = "ADDRESS",
            converter = Converters.Address.class,
            description = "Where a raw binary goes. Default: the start of the ECU profile's flash.")
    private @Nullable Long address;

    @Option(
            names = "--driver",
            paramLabel = "FILE",
            description = "The flash driver for the ECU's RAM, as an image with addresses.")
    private @Nullable Path driver;

    @Option(
            names = "--p2",
            paramLabel = "TIME",
            converter = Converters.P2.class,
            description = "How long to wait for an answer, unless the ECU asks for longer. Default: 2s.")
    private @Nullable Long p2Nanos;

    @Mixin
    private SettingOptions given = new SettingOptions(List.of(
                    Settings.SEQUENCE,
                    Settings.KEY_COMMAND,
                    Settings.LINK,
                    Settings.BIT_RATE,
                    Settings.CHUNK_SIZE,
                    Settings.ECU,
                    Settings.KEEP,
                    Settings.RAW,
                    Settings.REBASE,
                    Settings.PROTECT,
                    Settings.PRESERVE,
                    Settings.STAGING,
                    Settings.OVERLAP))
            .withDefault(Settings.LINK, "isotp-500k");

    @Mixin
    private TraceOption trace;

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        Setup setup = withDriver(given.setup());
        Output.requireWritable(
                Stream.concat(setup.files(), Stream.concat(Stream.of(file), Stream.ofNullable(driver)))
                        .toList(),
                trace.file());
        FlashFile content = FlashFile.read(file, setup, Optional.ofNullable(address));
        content.notes().forEach(output::note);
        if (content.payload() instanceof Payload.Plain) {
            given.noteUnused("a plain image is written as it arrives", Settings.STAGING, Settings.OVERLAP);
        }
        Programming programming = setup.liveProgramming("");
        Updater.requireFit(content.payload(), programming);
        LinkProfile link = CarOptions.liveLink(setup, p2Nanos);
        Flasher.Outcome outcome =
                flash(new Flasher.Target(CarOptions.address(adapter), link, ids(link)), content.payload(), programming);

        Optional<String> reason = outcome.result() instanceof UpdateResult.Failed failed
                ? Optional.of(failed.reason())
                : Optional.empty();
        FlashResult result = new FlashResult(
                reason.isEmpty() ? "updated" : "failed",
                reason,
                setup.sequence().name(),
                link.name(),
                content.format(),
                content.ranges(),
                content.payload().bytes(),
                outcome.steps().stream().mapToLong(StepTimes.Row::timeNanos).sum(),
                outcome.steps(),
                outcome.skipped());
        output.print(result, out -> TextLayout.lines(FlashReport.of(result)).forEach(out::println));
        return reason.isEmpty() ? Main.DONE : Main.FAILED;
    }

    private Flasher.Outcome flash(Flasher.Target target, Payload payload, Programming programming) {
        Path traceFile = trace.file();
        try (TraceFile frames = traceFile == null ? null : TraceFile.live(traceFile);
                ProgressBar bar = output.progressBar();
                Flasher flasher = new Flasher(target, payload, programming, bar)) {
            return flasher.run(frames == null ? EventSink.NONE : frames);
        } catch (IOException e) {
            throw new InvalidInputException(String.valueOf(e.getMessage()), e);
        }
    }

    private Setup withDriver(Setup setup) {
        if (driver == null) {
            return setup;
        }
        if (setup.sequence().groups().stream().noneMatch(group -> group.subject() == Sequence.Subject.DRIVER)) {
            throw new InvalidInputException("--driver: the sequence "
                    + setup.sequence().name() + " downloads none. Choose one that has 'for_driver', such as iso14229");
        }
        return setup.with(
                Settings.SEQUENCE,
                setup.get(Settings.SEQUENCE)
                        .with(setup.sequence().withDriver(Profiles.driver(driver, Optional.empty()))));
    }

    /** An id above 0x7FF needs a link with 29-bit ids, since the functional id follows that. */
    private CanIds ids(LinkProfile link) {
        if (requestId == null && responseId == null) {
            return link.idsFor(0);
        }
        if (requestId == null || responseId == null) {
            throw new InvalidInputException("give both --request-id and --response-id, or neither");
        }
        try {
            return new CanIds(
                    (int) Math.min(Integer.MAX_VALUE, requestId),
                    (int) Math.min(Integer.MAX_VALUE, responseId),
                    link.transport().extendedIds());
        } catch (IllegalArgumentException e) {
            throw new InvalidInputException(
                    e.getMessage() + " (a link profile's 'isotp: {extended_ids: true}' gives 29-bit ids)", e);
        }
    }
}
