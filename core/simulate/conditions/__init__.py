"""What a user knows of the site beside hard data, checked and put as a `Problem` holds it."""
