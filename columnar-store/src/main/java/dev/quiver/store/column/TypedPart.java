package dev.quiver.store.column;

/** The values of one type in a chunk. */
record TypedPart(PartValidity presence, PartData data) {}
