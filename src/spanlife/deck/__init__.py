"""Multi-girder concrete decks: from traffic to the stresses in tendons, bars and stirrups."""
