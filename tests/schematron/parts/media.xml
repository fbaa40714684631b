<media><medium>paper</medium><medium>film</medium></media>
