/** A program that embeds the engine. */
module org.example.embedding {
    requires org.shica;
}
