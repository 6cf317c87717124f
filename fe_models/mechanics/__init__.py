"""The discrete model: elements, steel, contact, load and the linear solver."""
