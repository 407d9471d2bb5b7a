package otasim.console.scene;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import otasim.ecu.event.EcuEvent;
import otasim.gateway.update.UpdateEvent;
import otasim.link.uds.Fault;
import otasim.sim.rig.EcuState;
import otasim.sim.text.Figures;

/** Chooses the one thing that is most worth saying about a simulated instant. */
final class Narration {
    private static final int MAX_SOURCES_NAMED = 3;

    private Narration() {}

    static Caption of(EcuSnapshot ecu) {
        return trouble(ecu).orElseGet(() -> {
            if (ecu.hasEnded() || hasEndedBadly(ecu)) {
                return ecu.run().lastWord();
            }
            if (ecu.gateway().hasSucceeded()) {
                return Caption.plain("The ECU runs the new image", "It has told the gateway so.");
            }
            if (!ecu.awaited().isEmpty()) {
                return Caption.plain(
                        "The update waits for " + String.join(", ", ecu.awaited()),
                        "This ECU's new release needs theirs, so it must not come first.");
            }
            return ecu.view()
                    .map(view -> progress(view, ecu.gateway()))
                    .orElseGet(() -> progressBySizes(ecu.gateway()));
        });
    }

    /** The gateway may be done with a member of a group before the group's end. */
    private static boolean hasEndedBadly(EcuSnapshot ecu) {
        return ecu.gateway().result().isPresent()
                && !ecu.gateway().hasSucceeded()
                && !ecu.run().end().verdict().isUpdated();
    }

    static Optional<Caption> firstTrouble(List<EcuSnapshot> ecus) {
        return ecus.stream()
                .flatMap(ecu -> trouble(ecu).map(caption -> caption.about(ecu.name())).stream())
                .findFirst();
    }

    private static Optional<Caption> trouble(EcuSnapshot ecu) {
        GatewayState gateway = ecu.gateway();
        if (gateway.result().isPresent()) {
            return ecu.view()
                    .filter(view -> view.mode() == EcuCard.Mode.OFF)
                    .flatMap(view -> RecoveryCaptions.of(view.state()));
        }
        return ecu.view()
                .flatMap(view -> RecoveryCaptions.of(view.state())
                        .or(() -> RecoveryCaptions.ofTrial(view))
                        .or(() -> view.state().fault().map(fault -> refusal(fault, view))))
                .or(() -> gateway.isOff() || gateway.setback().isPresent()
                        ? Optional.of(GatewayCaptions.of(gateway))
                        : Optional.empty());
    }

    private static Caption refusal(Fault fault, EcuView ecu) {
        if (fault.cause() == Fault.Cause.NOT_SIGNED) {
            return new Caption(
                    Caption.Tone.BAD,
                    "The ECU refuses the update",
                    "It wants the new image signed with a key that it trusts, and has been shown no such signature.");
        }
        return fault.cause() == Fault.Cause.BLOCK_CHECKSUM
                ? new Caption(
                        Caption.Tone.BAD,
                        "Block " + fault.block() + " came out wrong, and the ECU refuses it",
                        "It copies from " + sources(ecu, fault.block())
                                + ", and fails its checksum: the patch expected other bytes there.")
                : new Caption(Caption.Tone.BAD, "The ECU refuses the update", GatewayCaptions.cause(fault.describe()));
    }

    private static Caption progress(EcuView ecu, GatewayState gateway) {
        if (ecu.isOnTrial()) {
            return Caption.plain(
                    "The application runs on trial", "It must confirm itself, or the ECU will not start it again.");
        }
        boolean transferring =
                gateway.step().equals(Optional.of(UpdateEvent.Step.TRANSFERRING)) || ecu.isInstallingAlone();
        boolean checking = gateway.step().equals(Optional.of(UpdateEvent.Step.CHECKING));
        if (checking && ecu.isStoring()) {
            return Caption.plain(
                    "The patch is in the ECU's store",
                    "The application still runs, and no block has been touched yet.");
        }
        if (ecu.goesBack() && (checking || (transferring && gateway.isChunkTaken()))) {
            return wayBack(ecu, gateway, checking);
        }
        if (transferring && ecu.isStoring()) {
            return Caption.plain(
                    "The patch trickles into the ECU's store",
                    "The application runs meanwhile. A power cut would only start the transfer again.");
        }
        if (transferring && ecu.isStashing()) {
            return Caption.plain(
                    "The ECU stashes old bytes in a free block",
                    "Their own blocks will be rewritten before the patch has finished copying from them.");
        }
        return ecu.state()
                .block()
                .filter(work -> transferring)
                .map(work -> ofBlock(work, ecu))
                .orElseGet(() -> GatewayCaptions.of(gateway));
    }

    /** The words for an update would call the faulty image old, and the old one new. */
    private static Caption wayBack(EcuView ecu, GatewayState gateway, boolean checking) {
        return checking
                ? new Caption(
                        Caption.Tone.RECOVERY,
                        "The ECU checks the restored image",
                        "Only when the checksum is that of the old image does the journal allow it to start.")
                : new Caption(
                        Caption.Tone.RECOVERY,
                        "The reverse patch rebuilds the old image: " + ecu.writtenBlocks() + " of "
                                + Figures.count(gateway.patch().blocks().size(), "block"),
                        "It is a delta like any other, which copies from the new image to make the old one.");
    }

    private static Caption progressBySizes(GatewayState gateway) {
        return gateway.isChunkTaken() && !gateway.hasSentAll()
                ? Caption.plain(
                        "The gateway sends the patch, chunk by chunk",
                        "Filler of the right size stands in for it, and a formula says how long the ECU works on it.")
                : GatewayCaptions.of(gateway);
    }

    private static Caption ofBlock(EcuState.Block work, EcuView ecu) {
        String block = "block " + work.index();

        if (work.route() == EcuEvent.Route.OTHER_BANK) {
            return Caption.plain(
                    "The ECU builds the new image in its other bank",
                    "The application goes on in the bank that runs, from which the patch only reads.");
        }
        if (work.phase() == EcuState.Phase.RECORDED) {
            return ecu.keepsJournal()
                    ? Caption.plain(
                            "The journal records " + block + " as done",
                            "After a power cut, the update would go on from here.")
                    : Caption.plain(
                            "The ECU has finished " + block + ", and makes no note of it",
                            "After a power cut, it would not know that an update was under way.");
        }
        if (work.route() == EcuEvent.Route.DIRECT) {
            return Caption.plain(
                    work.phase() == EcuState.Phase.COPYING
                            ? "The ECU writes " + block + " as its chunks arrive"
                            : "The ECU erases " + block,
                    "This block needs none of its old bytes, so it goes straight into place.");
        }
        String place = work.route() == EcuEvent.Route.VIA_RAM ? "RAM" : "staging";
        if (work.phase() == EcuState.Phase.DECODING) {
            return Caption.plain(
                    "The ECU rebuilds " + block + " in " + place,
                    "The old one cannot be erased yet: the patch copies from " + sources(ecu, work.index()) + ".");
        }
        return Caption.plain(
                work.phase() == EcuState.Phase.ERASING
                        ? "The ECU erases " + block
                        : "The ECU copies " + block + " from " + place + " into place",
                work.route() == EcuEvent.Route.VIA_RAM
                        ? "The only copy is in RAM now. A power cut would lose the block."
                        : "Flash must be erased before it is written. Until the copy is done, only staging holds this"
                                + " block.");
    }

    /** Such as "blocks 3, 4 (old) and block 5 (new)". */
    private static String sources(EcuView ecu, int block) {
        List<String> groups = new ArrayList<>();
        ecu.sourcesOf(block).forEach((state, blocks) -> {
            groups.add(name(blocks) + " (" + state.name().toLowerCase(Locale.ROOT) + ")");
        });
        return groups.isEmpty() ? "no block" : String.join(" and ", groups);
    }

    private static String name(List<Integer> blocks) {
        int first = blocks.get(0);
        int last = blocks.get(blocks.size() - 1);
        if (blocks.size() <= MAX_SOURCES_NAMED) {
            return (first == last ? "block " : "blocks ")
                    + blocks.stream().map(String::valueOf).collect(Collectors.joining(", "));
        }
        return (last - first + 1 == blocks.size() ? "" : "some of ") + "blocks " + first + " to " + last;
    }
}
