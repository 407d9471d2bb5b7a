/**
 * The words that a newcomer may not know. `pattern` finds a term in a sentence, in any case and with or without a plural s.
 * @type {{name: string, pattern?: string, meaning: string}[]}
 */
export const TERMS = [
  { name: "Application", meaning: "The software that does an ECU's everyday job, such as moving a window." },
  {
    name: "Bank",
    meaning: "One of two equal halves of some chips' flash. The application runs from one while the other is written.",
  },
  { name: "Block", meaning: "The smallest piece of flash that can be erased, often some thousands of bytes." },
  { name: "Boot", meaning: "An ECU's start, at which the bootloader reads its journal and decides what may run." },
  {
    name: "Bootloader",
    meaning:
      "A small program that runs first in an ECU. It takes updates, and decides whether the application may start.",
  },
  { name: "Bricked", meaning: "Unable to work or to take another update. The car has to be towed to a workshop." },
  {
    name: "Bus",
    pattern: "(?:CAN )?bus(?:es)?",
    meaning:
      "A pair of wires that several ECUs share, one at a time. Most are of a kind called CAN, and they are slow.",
  },
  { name: "Campaign", meaning: "The rolling out of one update, to a fleet of cars or to the ECUs of one car." },
  {
    name: "Checksum",
    meaning: "A short number computed from data. It shows accidental damage, but anyone can compute it.",
  },
  {
    name: "Chunk",
    meaning: "A piece of the patch, often 256 bytes. The gateway sends the next once the ECU has taken it.",
  },
  { name: "Decoder", meaning: "The part of the bootloader that turns a patch and the old image into the new image." },
  {
    name: "Delta",
    meaning: "The difference between two images, as instructions to copy from the old one and to add what is new.",
  },
  {
    name: "ECU",
    meaning: "Electronic control unit: one of a car's small computers, for the engine, the brakes, a door or a seat.",
  },
  {
    name: "Flash",
    meaning:
      "Memory that keeps its bytes without power. It must be erased, a block at a time, before it can be written.",
  },
  {
    name: "Frame",
    meaning: "What a bus carries in one go: on classic CAN, at most 8 bytes. A longer message takes several.",
  },
  {
    name: "Gateway",
    meaning:
      "The ECU that links the car's buses with the outside world. It receives updates, checks them and installs them.",
  },
  { name: "Group", meaning: "ECUs whose releases must match. Either all of them are updated, or none is." },
  {
    name: "Hash",
    meaning:
      "A short fingerprint of data. Change one bit and it changes, and nobody can find other data with the same one.",
  },
  { name: "Image", meaning: "The exact bytes that one release puts into an ECU's flash." },
  {
    name: "Journal",
    meaning:
      "The bootloader's notes in flash on how far an update has come. They are all that it knows after a power cut.",
  },
  {
    name: "Manifest",
    meaning: "The signed label of a package: for which ECU, which release, until when, and the hash of each patch.",
  },
  { name: "OTA", meaning: "Over the air: an update that reaches the car by radio, with no cable and no workshop." },
  {
    name: "Out of service",
    meaning: "The time in which an ECU's application does not run, so that the car cannot be used.",
  },
  { name: "Package", meaning: "The one file that is sent to the car: a manifest, its signature, and the patches." },
  {
    name: "Patch",
    pattern: "patch(?:es)?",
    meaning: "The bytes that are sent to an ECU so that it can make its new image. Usually it holds a delta.",
  },
  {
    name: "Private key",
    meaning: "A secret number with which its owner makes signatures. It never leaves the car maker.",
  },
  {
    name: "Public key",
    meaning: "The counterpart of a private key. With it, anyone can test a signature, but not make one.",
  },
  {
    name: "RAM",
    meaning: "An ECU's working memory. It is quick and scarce, and loses everything when the power fails.",
  },
  { name: "Release", meaning: "One numbered version of an ECU's software." },
  {
    name: "Reverse patch",
    meaning: "A second patch in the package, which turns the new image back into the old one.",
  },
  {
    name: "Rollback",
    pattern: "rollback|rolled back|way back",
    meaning: "The return to the previous release, after a new one has turned out not to work.",
  },
  { name: "Self-test", meaning: "A new application's check, at its first start, that it works in this car." },
  {
    name: "Signature",
    meaning:
      "A number that only the owner of a private key can make for given data. It proves who sent it, and that it is unchanged.",
  },
  { name: "Source", meaning: "A block from which the patch copies bytes into the block that is being made." },
  { name: "Staging", meaning: "A spare place in which a new block is built, while the old one is still needed." },
  { name: "Target", meaning: "The block that the ECU is making now." },
  { name: "Torn", meaning: "Caught by a power cut while being erased or written, and so neither old nor new." },
  {
    name: "Trial",
    meaning:
      "A new application's first start. Unless it confirms that it works, the bootloader will not start it again.",
  },
];
