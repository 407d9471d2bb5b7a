# Lies beneath every sequence. docs/sequences.md explains the keys.
full_image: plain
tester_present: none
