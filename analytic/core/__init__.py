"""What every method shares: the prediction, its working, and the bolt layout."""
