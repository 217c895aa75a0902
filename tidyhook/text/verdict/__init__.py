"""What a language may say of a text: a fault, a flaw, a dialect, or regions in other languages."""
