package otasim.delta.substituted;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import otasim.delta.InvalidInputException;
import otasim.delta.block.BlockCodec;
import otasim.delta.block.BlockDelta;
import otasim.delta.block.WideEncoder;
import otasim.delta.codec.Codec;
import otasim.delta.codec.DiffRequest;
import otasim.delta.codec.Encoding;
import otasim.delta.decode.Arena;
import otasim.delta.decode.BlockDecoder;
import otasim.delta.decode.DecoderContext;
import otasim.delta.layout.BlockLayout;
import otasim.delta.match.ApproximateMatcher;
import otasim.delta.match.Segment;

/** {@code wide-block} between the two images with their commonest instruction sequences substituted. */
public final class SubstitutedCodec implements Codec {
    @Override
    public Encoding encode(DiffRequest request) {
        OptionalInt asked = request.hints().patternCount();
        int maxCount = asked.orElse(PatternTable.MAX_PATTERNS);
        if (maxCount < 0 || maxCount > PatternTable.MAX_PATTERNS) {
            throw new InvalidInputException("cannot substitute " + maxCount + " patterns. Give a number from 0 to "
                    + PatternTable.MAX_PATTERNS + ", or none for the best");
        }
        List<byte[]> entries = PatternSearch.find(request, maxCount);
        return IntStream.rangeClosed(asked.isPresent() ? entries.size() : 0, entries.size())
                .mapToObj(count -> encode(request, entries.subList(0, count)))
                .min(Comparator.comparingLong(encoding -> sentBytes(request, encoding)))
                .orElseThrow();
    }

    @Override
    public BlockDecoder newDecoder(DecoderContext context) {
        return new SubstitutedDecoder(context);
    }

    private static Encoding encode(DiffRequest request, List<byte[]> entries) {
        WideEncoder wide = WideEncoder.of(request);
        if (entries.isEmpty()) {
            return wide.plain();
        }
        ByteArrayOutputStream parameters = new ByteArrayOutputStream();
        PatternTable patterns = new PatternTable(new Arena(Integer.MAX_VALUE));
        for (byte[] entry : entries) {
            parameters.writeBytes(entry);
            patterns.readEntry(new ByteArrayInputStream(entry)::read);
        }
        BlockLayout layout = request.layout();
        ContractedImage old = new ContractedImage(request.oldImage(), layout, patterns);
        ContractedImage next = new ContractedImage(request.newImage(), layout, patterns);
        ApproximateMatcher matcher = new ApproximateMatcher(old.bytes());
        return new Encoding(parameters.toByteArray(), BlockCodec.highestFirst(request, block -> {
            int start = layout.start(block);
            int end = request.newEnd(block);
            byte[] content = Arrays.copyOfRange(next.bytes(), next.contractedOffset(start), next.contractedOffset(end));
            int oldStart = old.contractedOffset(start);
            List<Segment> segments = matcher.match(content, oldStart, old.contractedOffset(layout.start(block + 1)));
            return wide.compress(
                    block, BlockDelta.between(old.bytes(), content, segments).toStream(oldStart, old::realOffset));
        }));
    }

    private static long sentBytes(DiffRequest request, Encoding encoding) {
        return encoding.parameters().length
                + encoding.blocks().stream()
                        .mapToLong(block -> Math.min(block.payload().length, request.newBlock(block.index()).length))
                        .sum();
    }
}
