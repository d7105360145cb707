"""What all engines read from a training image: its sizes, channels and totals, how data steer, and its views."""
