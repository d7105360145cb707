"""What is inferred from the data of a site, such as a training image. Arrays only."""
