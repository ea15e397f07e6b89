"""What a pretrained backbone, and the small heads fitted on it, make of key frames."""
