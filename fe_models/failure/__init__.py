"""How near a converged state is to each way of failing."""
