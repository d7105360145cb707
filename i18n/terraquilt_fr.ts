<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="fr" sourcelanguage="en">
<extra-note>Model-translated: a language model wrote this French, and no French speaker has reviewed it.</extra-note>
<context>
<name>Terraquilt</name>
<message><source>Not all of “{label}” could be opened as rasters. Check their paths.</source>
    <translation>Certaines entrées de « {label} » n’ont pas pu être ouvertes comme rasters. Vérifiez leurs chemins.</translation></message>
<message><source>QGIS draws {name} below the x axis, where the points are, but a grid without georeferencing starts at (0, 0) and goes up. To use points drawn on the image, calculate the extent from its layer.</source>
    <translation>QGIS dessine {name} sous l’axe des x, là où sont les points, mais une grille sans géoréférencement part de (0, 0) vers le haut. Pour utiliser des points dessinés sur l’image, calculez l’emprise depuis sa couche.</translation></message>
<message><source>The output {path} is also the input “{label}”. Choose another name for the output.</source>
    <translation>La sortie {path} est aussi l’entrée « {label} ». Choisissez un autre nom pour la sortie.</translation></message>
<message><source>“{label}” is required.</source>
    <translation>« {label} » est obligatoire.</translation></message>
<message><source>Simulate</source>
    <translation>Simuler</translation></message>
<message><source>Training images</source>
    <translation>Images d’entraînement</translation></message>
<message><source>Analyse</source>
    <translation>Analyser</translation></message>
<message><source>Workflows</source>
    <translation>Chaînes de traitement</translation></message>
<message><source>Set-up</source>
    <translation>Installation</translation></message>
<message><source>Method: {paper}</source>
    <translation>Méthode : {paper}</translation></message>
<message><source>Command:</source>
    <translation>Commande :</translation></message>
<message><source>Usual files</source>
    <translation>Fichiers usuels</translation></message>
<message><source>All files</source>
    <translation>Tous les fichiers</translation></message>
<message><source>Installing the engine's packages…</source>
    <translation>Installation des paquets du moteur…</translation></message>
<message><source>Compiling the kernels and trying the tools…</source>
    <translation>Compilation des noyaux et essai des outils…</translation></message>
<message><source>The engine is ready.</source>
    <translation>Le moteur est prêt.</translation></message>
<message><source>The engine's folder {folder} cannot be written: {cause}. Check its permissions and the disk.</source>
    <translation>Impossible d’écrire dans le dossier du moteur {folder} : {cause}. Vérifiez ses droits et le disque.</translation></message>
<message><source>The engine is already being set up. Wait for that run to end.</source>
    <translation>Le moteur est déjà en cours d’installation. Attendez qu’elle se termine.</translation></message>
<message><source>You chose the interpreter {python}, so nothing is installed.</source>
    <translation>Vous avez choisi l’interpréteur {python} : rien n’est donc installé.</translation></message>
<message><source>The engine no longer runs, and is installed anew.</source>
    <translation>Le moteur ne fonctionne plus ; il va être réinstallé.</translation></message>
<message><source>Cancelled.</source>
    <translation>Annulé.</translation></message>
<message><source>{program} could not be started: {cause}. Check that it is a Python interpreter.</source>
    <translation>Impossible de lancer {program} : {cause}. Vérifiez qu’il s’agit d’un interpréteur Python.</translation></message>
<message><source>The engine's interpreter {python} lacks a package. If you chose it, install the plugin's requirements.txt there. Otherwise run “Set up the engine” (terraquilt:setupengine) again.</source>
    <translation>Il manque un paquet à l’interpréteur du moteur, {python}. Si vous l’avez choisi, installez-y le fichier requirements.txt de l’extension. Sinon, relancez « Installer le moteur » (terraquilt:setupengine).</translation></message>
<message><source>The engine ({python}) was stopped by the system (exit code {code}), most often for lack of memory. Try a smaller grid or fewer threads.</source>
    <translation>Le moteur ({python}) a été arrêté par le système (code de sortie {code}), le plus souvent par manque de mémoire. Essayez une grille plus petite ou moins de fils d’exécution.</translation></message>
<message><source>The engine ({python}) ended without a result (exit code {code}). Run “Set up the engine” (terraquilt:setupengine) to check it.</source>
    <translation>Le moteur ({python}) s’est terminé sans résultat (code de sortie {code}). Lancez « Installer le moteur » (terraquilt:setupengine) pour le vérifier.</translation></message>
<message><source>Found no Python 3.10 or later that can make an environment (tried: {tried}). On Debian and Ubuntu, install the package python3-venv. Elsewhere install Python or uv, or name an interpreter under the advanced parameters.</source>
    <translation>Aucun Python 3.10 ou ultérieur capable de créer un environnement n’a été trouvé (essayés : {tried}). Sous Debian et Ubuntu, installez le paquet python3-venv. Ailleurs, installez Python ou uv, ou indiquez un interpréteur dans les paramètres avancés.</translation></message>
<message><source>The engine could not be installed in {folder}. Check the network, the proxy in QGIS's options and the free disk space, then run this tool again. The installer said:</source>
    <translation>Le moteur n’a pas pu être installé dans {folder}. Vérifiez le réseau, le proxy dans les options de QGIS et l’espace disque libre, puis relancez cet outil. Message de l’installateur :</translation></message>
<message><source>Run “Set up the engine” (terraquilt:setupengine) once, under Terraquilt in the Processing toolbox.</source>
    <translation>Lancez une fois « Installer le moteur » (terraquilt:setupengine), sous Terraquilt dans la boîte à outils de traitements.</translation></message>
<message><source>Terraquilt's engine was set up for another version of the plugin.</source>
    <translation>Le moteur de Terraquilt a été installé pour une autre version de l’extension.</translation></message>
<message><source>Terraquilt's engine is not set up yet.</source>
    <translation>Le moteur de Terraquilt n’est pas encore installé.</translation></message>
<message><source>the environment variable TERRAQUILT_PYTHON</source>
    <translation>la variable d’environnement TERRAQUILT_PYTHON</translation></message>
<message><source>Processing's options for Terraquilt</source>
    <translation>les options de traitement de Terraquilt</translation></message>
<message><source>The engine's interpreter {path}, named in {origin}, is missing or is not a program. Correct it, or clear it and run “Set up the engine” (terraquilt:setupengine).</source>
    <translation>L’interpréteur du moteur {path}, indiqué dans {origin}, est introuvable ou n’est pas un programme. Corrigez-le, ou effacez-le et lancez « Installer le moteur » (terraquilt:setupengine).</translation></message>
<message><source>Terraquilt: multiple-point geostatistics</source>
    <translation>Terraquilt : géostatistique multipoint</translation></message>
<message><source>Python interpreter of the engine (empty: the one made by “Set up the engine”)</source>
    <translation>Interpréteur Python du moteur (vide : celui que crée « Installer le moteur »)</translation></message>
<message><source>The layer {name} has no cells that can be read. Save it as a GeoTIFF with Export, Save As, first.</source>
    <translation>La couche {name} n’a aucune cellule lisible. Enregistrez-la d’abord en GeoTIFF avec Exporter, Enregistrer sous.</translation></message>
<message><source>Using the CRS and nodata values that are set on the layer {name}.</source>
    <translation>Le SCR et les valeurs nodata définis sur la couche {name} sont utilisés.</translation></message>
<message><source>The layer {name} could not be copied to {path} for the engine: {cause}</source>
    <translation>La couche {name} n’a pas pu être copiée vers {path} pour le moteur : {cause}</translation></message>
<message><source>Export GSLIB or VTK</source>
    <translation>Exporter en GSLIB ou VTK</translation></message>
<message><source>Write a raster or points as a GSLIB file, or a raster as VTK image data for ParaView.</source>
    <translation>Écrit un raster ou des points dans un fichier GSLIB, ou un raster en image VTK pour ParaView.</translation></message>
<message><source>Use it to take realizations, a training image or samples to GSLIB, SGeMS or a flow model, or to see a 3-D stack in ParaView. Give either a raster or points.</source>
    <translation>À utiliser pour porter des réalisations, une image d’entraînement ou des échantillons vers GSLIB, SGeMS ou un modèle d’écoulement, ou pour voir une pile 3D dans ParaView. Donnez soit un raster, soit des points.</translation></message>
<message><source>Each realization becomes one variable, with x running fastest, then y northward, then z upward. The first line is 'nx ny nz', followed for a georeferenced raster by the cell sizes and the south-west bottom corner. Points keep their numeric fields.</source>
    <translation>Chaque réalisation devient une variable : x varie le plus vite, puis y vers le nord, puis z vers le haut. La première ligne est « nx ny nz », suivie, pour un raster géoréférencé, des tailles de cellule et du coin inférieur sud-ouest. Les points gardent leurs champs numériques.</translation></message>
<message><source>gslib</source>
    <translation>gslib</translation></message>
<message><source>sgems</source>
    <translation>sgems</translation></message>
<message><source>vtk</source>
    <translation>vtk</translation></message>
<message><source>paraview</source>
    <translation>paraview</translation></message>
<message><source>export</source>
    <translation>exporter</translation></message>
<message><source>convert</source>
    <translation>convertir</translation></message>
<message><source>3d</source>
    <translation>3d</translation></message>
<message><source>geostatistics</source>
    <translation>géostatistique</translation></message>
<message><source>Raster</source>
    <translation>Raster</translation></message>
<message><source>A training image, a stack of realizations or any other raster.</source>
    <translation>Une image d’entraînement, une pile de réalisations ou tout autre raster.</translation></message>
<message><source>Points</source>
    <translation>Points</translation></message>
<message><source>A point layer to export instead of a raster.</source>
    <translation>Une couche de points à exporter à la place d’un raster.</translation></message>
<message><source>Number of layers</source>
    <translation>Nombre de niveaux</translation></message>
<message><source>For a 3-D raster from other software: how many bands make one variable, from the bottom up. Rasters that Terraquilt wrote do not need it.</source>
    <translation>Pour un raster 3D issu d’un autre logiciel : le nombre de bandes qui forment une variable, de bas en haut. Inutile pour les rasters écrits par Terraquilt.</translation></message>
<message><source>Missing-value code</source>
    <translation>Code de valeur manquante</translation></message>
<message><source>The number written for nodata in a GSLIB file. The default is that of SGeMS. VTK gets NaN.</source>
    <translation>Le nombre écrit pour nodata dans un fichier GSLIB. Par défaut, celui de SGeMS. VTK reçoit NaN.</translation></message>
<message><source>Exported file</source>
    <translation>Fichier exporté</translation></message>
<message><source>A name that ends in .vti gives VTK image data, .zip a zipped GSLIB file, and any other a GSLIB file.</source>
    <translation>Un nom en .vti donne une image VTK, en .zip un fichier GSLIB compressé, et tout autre nom un fichier GSLIB.</translation></message>
<message><source>Fill gaps</source>
    <translation>Combler les lacunes</translation></message>
<message><source>Fill clouds, stripes and voids in a raster with realistic texture.</source>
    <translation>Comble les nuages, les rayures et les vides d’un raster avec une texture réaliste.</translation></message>
<message><source>Use it where interpolation would leave a smooth smear. The gaps are filled with patterns from the raster's own known cells near them, or from a training image. Known cells come back unchanged, with the same grid, type and colour table.</source>
    <translation>À utiliser là où une interpolation laisserait une tache lisse. Les lacunes sont comblées avec des motifs tirés des cellules connues voisines, ou d’une image d’entraînement. Les cellules connues restent inchangées, avec les mêmes grille, type et table de couleurs.</translation></message>
<message><source>The fill is plausible, not observed: ask for several realizations, and summarize them to see the uncertainty.</source>
    <translation>Le remplissage est plausible, non observé : demandez plusieurs réalisations, et résumez-les pour voir l’incertitude.</translation></message>
<message><source>gap filling</source>
    <translation>comblement de lacunes</translation></message>
<message><source>inpainting</source>
    <translation>retouche</translation></message>
<message><source>nodata</source>
    <translation>nodata</translation></message>
<message><source>void</source>
    <translation>vide</translation></message>
<message><source>cloud</source>
    <translation>nuage</translation></message>
<message><source>stripes</source>
    <translation>rayures</translation></message>
<message><source>texture</source>
    <translation>texture</translation></message>
<message><source>Raster with gaps</source>
    <translation>Raster à lacunes</translation></message>
<message><source>Its nodata cells are the gaps.</source>
    <translation>Ses cellules nodata sont les lacunes.</translation></message>
<message><source>Gap polygons</source>
    <translation>Polygones des lacunes</translation></message>
<message><source>Fill the cells inside these polygons, such as clouds, whatever they hold, and leave all others as they are.</source>
    <translation>Comble les cellules situées dans ces polygones, des nuages par exemple, quel que soit leur contenu, et laisse toutes les autres telles quelles.</translation></message>
<message><source>Study area</source>
    <translation>Zone d’étude</translation></message>
<message><source>Polygons of the scene. Nodata outside them is no gap, and stays nodata.</source>
    <translation>Les polygones de la scène. Les cellules nodata situées en dehors ne sont pas des lacunes, et restent en nodata.</translation></message>
<message><source>Training image</source>
    <translation>Image d’entraînement</translation></message>
<message><source>Where the patterns come from, if the raster has too few known cells. It has the same bands.</source>
    <translation>La source des motifs, si le raster a trop peu de cellules connues. Elle a les mêmes bandes.</translation></message>
<message><source>Variable type</source>
    <translation>Type de variable</translation></message>
<message><source>Whether the values are classes, such as facies, or continuous, such as porosity. With auto, the log says which was chosen.</source>
    <translation>Indique si les valeurs sont des classes, comme des faciès, ou continues, comme une porosité. Avec auto, le journal indique le choix retenu.</translation></message>
<message><source>auto</source>
    <translation>auto</translation></message>
<message><source>categorical</source>
    <translation>catégorielle</translation></message>
<message><source>continuous</source>
    <translation>continue</translation></message>
<message><source>Band number, or 'layers'</source>
    <translation>Numéro de bande, ou « layers »</translation></message>
<message><source>Without it, all bands are filled jointly, from the same source cell. Give a number to fill that band alone, or 'layers' if the bands are the layers of a 3-D raster, from the bottom up.</source>
    <translation>À défaut, toutes les bandes sont comblées ensemble, depuis la même cellule source. Donnez un numéro pour ne combler que cette bande, ou « layers » si les bandes sont les niveaux d’un raster 3D, de bas en haut.</translation></message>
<message><source>Number of realizations</source>
    <translation>Nombre de réalisations</translation></message>
<message><source>How many equally likely fields to make. A probability map needs 50 or more.</source>
    <translation>Le nombre de champs équiprobables à produire. Une carte de probabilité en demande au moins 50.</translation></message>
<message><source>Random seed</source>
    <translation>Graine aléatoire</translation></message>
<message><source>The same seed and inputs give the same result. Without one, a seed is drawn, logged and stored in the output.</source>
    <translation>La même graine et les mêmes entrées donnent le même résultat. À défaut, une graine est tirée, notée dans le journal et enregistrée dans la sortie.</translation></message>
<message><source>Threads</source>
    <translation>Fils d’exécution</translation></message>
<message><source>How many processors to use; all of them if left out. The result does not depend on it.</source>
    <translation>Le nombre de processeurs à utiliser ; tous par défaut. Le résultat n’en dépend pas.</translation></message>
<message><source>Blend into the edges</source>
    <translation>Fondre dans les bords</translation></message>
<message><source>Whether to bend the fill so that it follows a trend and meets the gap's edge without a step. With auto, a single continuous band is blended, and several bands are not, so that colours stay real.</source>
    <translation>Indique s’il faut infléchir le remplissage pour qu’il suive une tendance et rejoigne le bord de la lacune sans marche. Avec auto, une bande continue seule est fondue, mais pas plusieurs bandes, afin que les couleurs restent réelles.</translation></message>
<message><source>yes</source>
    <translation>oui</translation></message>
<message><source>no</source>
    <translation>non</translation></message>
<message><source>Patch size</source>
    <translation>Taille des pièces</translation></message>
<message><source>The side of a patch in cells, such as 30, or 30x20x8 for x, y and z. Larger patches keep larger structures, but copy more of the image and fit dense data less well. Without it, it follows the image's correlation lengths.</source>
    <translation>Le côté d’une pièce en cellules, par exemple 30, ou 30x20x8 pour x, y et z. De plus grandes pièces conservent de plus grandes structures, mais copient davantage l’image et s’ajustent moins bien à des données denses. À défaut, il suit les longueurs de corrélation de l’image.</translation></message>
<message><source>Number of candidates</source>
    <translation>Nombre de candidats</translation></message>
<message><source>Each patch is drawn among this many best matches. More give more variety and rougher joins. Without it, the log says how many were used.</source>
    <translation>Chaque pièce est tirée parmi ce nombre de meilleures correspondances. Plus il est grand, plus le résultat est varié et les raccords grossiers. À défaut, le journal indique le nombre utilisé.</translation></message>
<message><source>Filled raster</source>
    <translation>Raster comblé</translation></message>
<message><source>A GeoTIFF with the raster's bands, once for each realization.</source>
    <translation>Un GeoTIFF avec les bandes du raster, une fois par réalisation.</translation></message>
<message><source>Simulate by FPSIM</source>
    <translation>Simuler par FPSIM</translation></message>
<message><source>Make equally likely maps that grow outward along the edges of a training image's structures.</source>
    <translation>Produit des cartes équiprobables qui croissent le long des contours des structures d’une image d’entraînement.</translation></message>
<message><source>FPSIM starts at the densest data, and always adds the patch that continues the strongest edge. It compares only patches with a like gradient, so its search is short on any image. It suits textures rich in edges, such as satellite images, and gives a second opinion beside quilting, whose joins are smoother.</source>
    <translation>FPSIM part des données les plus denses, et ajoute toujours la pièce qui prolonge le contour le plus marqué. Il ne compare que des pièces de gradient semblable : sa recherche est donc courte sur toute image. Il convient aux textures riches en contours, comme les images satellitaires, et donne un second avis à côté de l’assemblage d’images, dont les raccords sont plus lisses.</translation></message>
<message><source>Only the training image is required. Hard data are honoured exactly.</source>
    <translation>Seule l’image d’entraînement est obligatoire. Les données de conditionnement sont respectées exactement.</translation></message>
<message><source>multiple-point</source>
    <translation>multipoint</translation></message>
<message><source>simulation</source>
    <translation>simulation</translation></message>
<message><source>training image</source>
    <translation>image d’entraînement</translation></message>
<message><source>realizations</source>
    <translation>réalisations</translation></message>
<message><source>A raster that shows the patterns to reproduce. If it is georeferenced, it is resampled to the output's cell size, so that structures keep their size on the ground; if not, it maps cell to cell. The command also takes a GSLIB or SGeMS grid.</source>
    <translation>Un raster qui montre les motifs à reproduire. S’il est géoréférencé, il est rééchantillonné à la taille de cellule de la sortie, afin que les structures gardent leur taille au sol ; sinon, il correspond cellule à cellule. La commande accepte aussi une grille GSLIB ou SGeMS.</translation></message>
<message><source>For an image with several bands: the number of the band to use, or 'layers' if the bands are the layers of a 3-D image, from the bottom up. Rasters that Terraquilt wrote need neither.</source>
    <translation>Pour une image à plusieurs bandes : le numéro de la bande à utiliser, ou « layers » si les bandes sont les niveaux d’une image 3D, de bas en haut. Inutile pour les rasters écrits par Terraquilt.</translation></message>
<message><source>Hard data</source>
    <translation>Données de conditionnement</translation></message>
<message><source>Points or borehole intervals where the value is known. They are reprojected to the grid. The command also reads CSV, Excel and GSLIB tables.</source>
    <translation>Points ou intervalles de forage où la valeur est connue. Ils sont reprojetés sur la grille. La commande lit aussi les tables CSV, Excel et GSLIB.</translation></message>
<message><source>Value field</source>
    <translation>Champ des valeurs</translation></message>
<message><source>The field with the class or the measured value. It may be left out where only one field can be meant.</source>
    <translation>Le champ qui contient la classe ou la valeur mesurée. Il peut être omis si un seul champ convient.</translation></message>
<message><source>Elevation field</source>
    <translation>Champ de l’altitude</translation></message>
<message><source>For points on a 3-D grid: the field with the elevation. Without it, the geometry's Z is used.</source>
    <translation>Pour des points sur une grille 3D : le champ qui contient l’altitude. À défaut, le Z de la géométrie est utilisé.</translation></message>
<message><source>Interval top field</source>
    <translation>Champ du toit de l’intervalle</translation></message>
<message><source>For borehole intervals: the field with the top, as an elevation, or as a depth if a collar field is given.</source>
    <translation>Pour des intervalles de forage : le champ qui contient le toit, en altitude, ou en profondeur si un champ de tête de forage est donné.</translation></message>
<message><source>Interval bottom field</source>
    <translation>Champ de la base de l’intervalle</translation></message>
<message><source>For borehole intervals: the field with the bottom, as an elevation, or as a depth if a collar field is given.</source>
    <translation>Pour des intervalles de forage : le champ qui contient la base, en altitude, ou en profondeur si un champ de tête de forage est donné.</translation></message>
<message><source>Collar elevation field</source>
    <translation>Champ de l’altitude de la tête de forage</translation></message>
<message><source>The field with the elevation of the borehole's collar. With it, top and bottom are depths below the collar.</source>
    <translation>Le champ qui contient l’altitude de la tête du forage. Le toit et la base sont alors des profondeurs sous celle-ci.</translation></message>
<message><source>Class names table</source>
    <translation>Table des noms de classes</translation></message>
<message><source>A table with a name and a code in each row, for hard data that give their classes as text, such as sand or clay. The output keeps the names.</source>
    <translation>Une table avec un nom et un code par ligne, pour des données dont les classes sont du texte, comme sable ou argile. La sortie garde les noms.</translation></message>
<message><source>Measurement error</source>
    <translation>Erreur de mesure</translation></message>
<message><source>The standard deviation of the error in continuous hard data, in their unit. Without it, the data are honoured exactly.</source>
    <translation>L’écart type de l’erreur des données de conditionnement continues, dans leur unité. À défaut, les données sont respectées exactement.</translation></message>
<message><source>Take the grid from</source>
    <translation>Prendre la grille de</translation></message>
<message><source>A raster whose extent, cells and CRS the output takes, and its layers if Terraquilt wrote it. With neither this nor an extent, the output has the training image's grid.</source>
    <translation>Un raster dont la sortie prend l’emprise, les cellules et le SCR, ainsi que les niveaux s’il a été écrit par Terraquilt. Sans ce raster ni emprise, la sortie a la grille de l’image d’entraînement.</translation></message>
<message><source>Extent</source>
    <translation>Emprise</translation></message>
<message><source>The area to simulate. Where it is no whole number of cells, it grows to the east and south.</source>
    <translation>La zone à simuler. Si elle ne compte pas un nombre entier de cellules, elle est agrandie vers l’est et le sud.</translation></message>
<message><source>Cell size</source>
    <translation>Taille de cellule</translation></message>
<message><source>The side of a cell, in the unit of the output's CRS. Without it, the training image's is used.</source>
    <translation>Le côté d’une cellule, dans l’unité du SCR de sortie. À défaut, celui de l’image d’entraînement est utilisé.</translation></message>
<message><source>Output CRS</source>
    <translation>SCR de sortie</translation></message>
<message><source>The coordinate system of the extent and the output, such as EPSG:32633.</source>
    <translation>Le système de coordonnées de l’emprise et de la sortie, par exemple EPSG:32633.</translation></message>
<message><source>For a 3-D grid: the number of cells from bottom to top. Without it, as many as the raster that gives the grid has, or else the training image.</source>
    <translation>Pour une grille 3D : le nombre de cellules de bas en haut. À défaut, autant que dans le raster qui donne la grille, ou sinon dans l’image d’entraînement.</translation></message>
<message><source>Elevation of the bottom</source>
    <translation>Altitude de la base</translation></message>
<message><source>For a 3-D grid: the elevation of the bottom of the lowest layer.</source>
    <translation>Pour une grille 3D : l’altitude de la base du niveau le plus bas.</translation></message>
<message><source>Layer thickness</source>
    <translation>Épaisseur d’un niveau</translation></message>
<message><source>For a 3-D grid: the thickness of each layer, in the unit of the elevations.</source>
    <translation>Pour une grille 3D : l’épaisseur de chaque niveau, dans l’unité des altitudes.</translation></message>
<message><source>Polygons of the study area. Cells outside them are nodata.</source>
    <translation>Les polygones de la zone d’étude. Les cellules situées en dehors sont en nodata.</translation></message>
<message><source>Dask scheduler</source>
    <translation>Ordonnanceur Dask</translation></message>
<message><source>The address of a Dask cluster that you trust, as tcp://host:8786, to make the realizations there. The result is the same as on this machine.</source>
    <translation>L’adresse d’une grappe Dask de confiance, sous la forme tcp://hôte:8786, pour y calculer les réalisations. Le résultat est le même que sur cette machine.</translation></message>
<message><source>Weight of the data</source>
    <translation>Poids des données</translation></message>
<message><source>How much the hard data count in the choice of a patch, against the cells already simulated: from 0 to 0.99. Without it, the weight adapts to the data. Exact data are honoured at any weight; with a measurement error, this is the most that the calibration may choose.</source>
    <translation>L’importance des données de conditionnement dans le choix d’une pièce, face aux cellules déjà simulées : de 0 à 0,99. À défaut, le poids s’adapte aux données. Les données exactes sont respectées quel que soit le poids ; avec une erreur de mesure, c’est le maximum que le calage peut retenir.</translation></message>
<message><source>Realizations</source>
    <translation>Réalisations</translation></message>
<message><source>A GeoTIFF with one band a realization. In 3-D, each realization has one band a layer, from the bottom up.</source>
    <translation>Un GeoTIFF avec une bande par réalisation. En 3D, chaque réalisation a une bande par niveau, de bas en haut.</translation></message>
<message><source>Gaussian random field</source>
    <translation>Champ aléatoire gaussien</translation></message>
<message><source>Simulate Gaussian fields with a given variogram, in 2-D or 3-D, optionally through points.</source>
    <translation>Simule des champs gaussiens de variogramme donné, en 2D ou 3D, passant au besoin par des points.</translation></message>
<message><source>Use it to make a continuous training image, or as the two-point reference to compare a multiple-point simulation with. Fields are made by the FFT moving average, and pass exactly through the hard data by simple kriging.</source>
    <translation>À utiliser pour créer une image d’entraînement continue, ou comme référence à deux points à laquelle comparer une simulation multipoint. Les champs sont produits par moyenne mobile FFT, et passent exactement par les données de conditionnement grâce au krigeage simple.</translation></message>
<message><source>A correlation length is the variogram's practical range: the correlation there is 0.05, or 0 for the spherical model. Lengths are in the grid's unit, or in cells if it has no georeferencing.</source>
    <translation>Une longueur de corrélation est la portée pratique du variogramme : la corrélation y vaut 0,05, ou 0 pour le modèle sphérique. Les longueurs sont dans l’unité de la grille, ou en cellules si elle n’est pas géoréférencée.</translation></message>
<message><source>gaussian</source>
    <translation>gaussien</translation></message>
<message><source>random field</source>
    <translation>champ aléatoire</translation></message>
<message><source>variogram</source>
    <translation>variogramme</translation></message>
<message><source>kriging</source>
    <translation>krigeage</translation></message>
<message><source>fft-ma</source>
    <translation>fft-ma</translation></message>
<message><source>Covariance model</source>
    <translation>Modèle de covariance</translation></message>
<message><source>gaussian gives smooth fields; exponential and spherical give rough ones, which suit most measured data.</source>
    <translation>Le modèle gaussien donne des champs lisses ; l’exponentiel et le sphérique donnent des champs rugueux, qui conviennent à la plupart des données mesurées.</translation></message>
<message><source>exponential</source>
    <translation>exponentiel</translation></message>
<message><source>spherical</source>
    <translation>sphérique</translation></message>
<message><source>Correlation length</source>
    <translation>Longueur de corrélation</translation></message>
<message><source>The range along the direction. By default a fifth of the grid's shorter side.</source>
    <translation>La portée le long de la direction. Par défaut, un cinquième du petit côté de la grille.</translation></message>
<message><source>Correlation length across</source>
    <translation>Longueur de corrélation transversale</translation></message>
<message><source>The range across the direction. By default the same as along it.</source>
    <translation>La portée en travers de la direction. Par défaut, la même que le long de celle-ci.</translation></message>
<message><source>Direction</source>
    <translation>Direction</translation></message>
<message><source>The direction of the long axis, in degrees clockwise from north: 90 is from west to east.</source>
    <translation>La direction du grand axe, en degrés depuis le nord dans le sens horaire : 90 va d’ouest en est.</translation></message>
<message><source>Vertical correlation length</source>
    <translation>Longueur de corrélation verticale</translation></message>
<message><source>In 3-D, the range from layer to layer, in the unit of the elevations. By default as many cells as the shorter horizontal range, and at most half the grid's height.</source>
    <translation>En 3D, la portée d’un niveau à l’autre, dans l’unité des altitudes. Par défaut, autant de cellules que la plus courte portée horizontale, et au plus la moitié de la hauteur de la grille.</translation></message>
<message><source>Mean</source>
    <translation>Moyenne</translation></message>
<message><source>The mean of the field. By default that of the hard data, or 0.</source>
    <translation>La moyenne du champ. Par défaut, celle des données de conditionnement, ou 0.</translation></message>
<message><source>Standard deviation</source>
    <translation>Écart type</translation></message>
<message><source>The square root of the variogram's sill. By default that of the hard data, or 1.</source>
    <translation>La racine carrée du palier du variogramme. Par défaut, l’écart type des données de conditionnement, ou 1.</translation></message>
<message><source>Columns</source>
    <translation>Colonnes</translation></message>
<message><source>The width in cells, if no extent is given.</source>
    <translation>La largeur en cellules, si aucune emprise n’est donnée.</translation></message>
<message><source>Rows</source>
    <translation>Lignes</translation></message>
<message><source>The height in cells, if no extent is given.</source>
    <translation>La hauteur en cellules, si aucune emprise n’est donnée.</translation></message>
<message><source>The number of cells from bottom to top. More than one makes a 3-D grid.</source>
    <translation>Le nombre de cellules de bas en haut. Au-delà d’une, la grille est en 3D.</translation></message>
<message><source>A raster whose grid the output takes. With no such raster, extent or cell size, the output has no georeferencing, and lengths are in cells.</source>
    <translation>Un raster dont la sortie prend la grille. Sans ce raster, ni emprise, ni taille de cellule, la sortie n’est pas géoréférencée et les longueurs sont en cellules.</translation></message>
<message><source>The side of a cell, in the unit of the output's CRS.</source>
    <translation>Le côté d’une cellule, dans l’unité du SCR de sortie.</translation></message>
<message><source>Simulate by global optimization (GOSIM)</source>
    <translation>Simuler par optimisation globale (GOSIM)</translation></message>
<message><source>Refine a whole field, from coarse to fine, until each of its patterns is like one in the training image.</source>
    <translation>Affine un champ entier, du grossier au fin, jusqu’à ce que chacun de ses motifs ressemble à un motif de l’image d’entraînement.</translation></message>
<message><source>Use it where smooth, unbroken shapes matter more than speed, or where the data are dense. No part of the field is final before the end, so there are no seams, and all data act at once.</source>
    <translation>À utiliser quand des formes lisses et continues comptent plus que la vitesse, ou quand les données sont denses. Aucune partie du champ n’est définitive avant la fin : il n’y a donc pas de raccords, et toutes les données agissent ensemble.</translation></message>
<message><source>It works in 2-D and 3-D, for classes and continuous values. The log lists the settings that were chosen.</source>
    <translation>Fonctionne en 2D et 3D, pour des classes comme pour des valeurs continues. Le journal indique les réglages retenus.</translation></message>
<message><source>GOSIM</source>
    <translation>GOSIM</translation></message>
<message><source>optimization</source>
    <translation>optimisation</translation></message>
<message><source>PatchMatch</source>
    <translation>PatchMatch</translation></message>
<message><source>multiple-point statistics</source>
    <translation>statistiques multipoints</translation></message>
<message><source>MPS</source>
    <translation>MPS</translation></message>
<message><source>The side of a pattern in the cells of each scale, such as 11, or 7x7x5 for x, y and z. Larger patterns keep more of the image, and copy more.</source>
    <translation>Le côté d’un motif en cellules de chaque échelle, par exemple 11, ou 7x7x5 pour x, y et z. De plus grands motifs conservent mieux l’image, et la copient davantage.</translation></message>
<message><source>Overlap</source>
    <translation>Recouvrement</translation></message>
<message><source>The cells that neighbouring patches share at the coarsest scale, such as 9, or 5x5x3 for x, y and z. It must be less than the patch size. More is slower and smoother.</source>
    <translation>Les cellules communes à deux pièces voisines à l’échelle la plus grossière, par exemple 9, ou 5x5x3 pour x, y et z. Ce nombre doit être inférieur à la taille des pièces. Plus il est grand, plus le calcul est lent et le résultat lisse.</translation></message>
<message><source>Candidates</source>
    <translation>Candidats</translation></message>
<message><source>How many patterns from anywhere in the image a patch tries in each iteration at the coarsest scale. Finer scales try fewer.</source>
    <translation>Le nombre de motifs, pris n’importe où dans l’image, qu’une pièce essaie à chaque itération à l’échelle la plus grossière. Les échelles plus fines en essaient moins.</translation></message>
<message><source>Number of scales</source>
    <translation>Nombre d’échelles</translation></message>
<message><source>Each scale has cells twice as wide as the next. More scales keep longer structures, and copy more.</source>
    <translation>Chaque échelle a des cellules deux fois plus larges que la suivante. Plus d’échelles conservent des structures plus longues, et copient davantage.</translation></message>
<message><source>Iterations</source>
    <translation>Itérations</translation></message>
<message><source>How often the field is refined at the coarsest scale. Finer scales take fewer.</source>
    <translation>Le nombre de fois que le champ est affiné à l’échelle la plus grossière. Les échelles plus fines en demandent moins.</translation></message>
<message><source>Weight of the hard data</source>
    <translation>Poids des données de conditionnement</translation></message>
<message><source>The share of the hard data in the distance to a pattern at the finest scale, from 0 to 1. Coarser scales give them less. The data are honoured at any weight; a higher one fits their surroundings to them better.</source>
    <translation>La part des données de conditionnement dans la distance à un motif à l’échelle la plus fine, de 0 à 1. Les échelles plus grossières leur en donnent moins. Les données sont respectées quel que soit le poids ; un poids plus fort y ajuste mieux leur voisinage.</translation></message>
<message><source>Histogram matching</source>
    <translation>Ajustement de l’histogramme</translation></message>
<message><source>How the image's histogram is kept after each iteration: over the whole field (global), in each part of it (local, for an image without a trend), or not at all (off).</source>
    <translation>La façon de conserver l’histogramme de l’image après chaque itération : sur tout le champ (global), dans chacune de ses parties (local, pour une image sans tendance), ou pas du tout (aucun).</translation></message>
<message><source>global</source>
    <translation>global</translation></message>
<message><source>local</source>
    <translation>local</translation></message>
<message><source>off</source>
    <translation>aucun</translation></message>
<message><source>First guess</source>
    <translation>Champ initial</translation></message>
<message><source>The field that is refined: a Gaussian field that has the image's correlations and follows the data, or noise, as in the paper.</source>
    <translation>Le champ à affiner : un champ gaussien qui a les corrélations de l’image et suit les données, ou du bruit, comme dans l’article.</translation></message>
<message><source>noise</source>
    <translation>bruit</translation></message>
<message><source>Reclassification</source>
    <translation>Reclassification</translation></message>
<message><source>How classes come out of the averaged patterns: by a vote, or by k-means++ clustering of their averaged ranks, as in the paper. The latter puts a class between its neighbours in rank, so it suits ordered classes only.</source>
    <translation>La façon de tirer les classes des motifs moyennés : par un vote, ou par un partitionnement k-means++ de leurs rangs moyens, comme dans l’article. Ce dernier place une classe entre ses voisines de rang, et ne convient donc qu’à des classes ordonnées.</translation></message>
<message><source>vote</source>
    <translation>vote</translation></message>
<message><source>kmeans</source>
    <translation>k-moyennes</translation></message>
<message><source>Extra training images</source>
    <translation>Images d’entraînement supplémentaires</translation></message>
<message><source>How many unconditional realizations to add to the training image as a source of patterns. They make the realizations from a small image more varied, and slightly less faithful.</source>
    <translation>Le nombre de réalisations non conditionnelles à ajouter à l’image d’entraînement comme source de motifs. Elles rendent les réalisations issues d’une petite image plus variées, et un peu moins fidèles.</translation></message>
<message><source>Import GSLIB or SGeMS</source>
    <translation>Importer du GSLIB ou SGeMS</translation></message>
<message><source>Convert a GSLIB or SGeMS grid to a GeoTIFF, or a point set to a point layer.</source>
    <translation>Convertit une grille GSLIB ou SGeMS en GeoTIFF, ou un semis de points en couche de points.</translation></message>
<message><source>Use it to bring a training image, realizations or samples from GSLIB, SGeMS and similar programs into QGIS. In a grid x runs fastest, then y northward, then z upward. Each variable gets one band a layer, from the bottom up.</source>
    <translation>À utiliser pour amener dans QGIS une image d’entraînement, des réalisations ou des échantillons issus de GSLIB, SGeMS ou de programmes voisins. Dans une grille, x varie le plus vite, puis y vers le nord, puis z vers le haut. Chaque variable reçoit une bande par niveau, de bas en haut.</translation></message>
<message><source>The header may give 'nx ny nz', and go on with the cell sizes and the origin as 'sx sy sz ox oy oz'. What you enter here replaces what it says. A file with too few or too many values is refused.</source>
    <translation>L’en-tête peut donner « nx ny nz », puis les tailles de cellule et l’origine sous la forme « sx sy sz ox oy oz ». Ce que vous saisissez ici remplace ce qu’il indique. Un fichier qui a trop ou trop peu de valeurs est refusé.</translation></message>
<message><source>geo-eas</source>
    <translation>geo-eas</translation></message>
<message><source>import</source>
    <translation>importer</translation></message>
<message><source>GSLIB or SGeMS file</source>
    <translation>Fichier GSLIB ou SGeMS</translation></message>
<message><source>A grid or a point set in text, or a zip that holds one.</source>
    <translation>Une grille ou un semis de points en texte, ou un zip qui en contient un.</translation></message>
<message><source>Variable</source>
    <translation>Variable</translation></message>
<message><source>The name or number of the one variable of a grid to import; else all.</source>
    <translation>Le nom ou le numéro de la seule variable de la grille à importer ; sinon, toutes.</translation></message>
<message><source>Columns (nx)</source>
    <translation>Colonnes (nx)</translation></message>
<message><source>Needed where the header does not say.</source>
    <translation>Nécessaire si l’en-tête ne l’indique pas.</translation></message>
<message><source>Rows (ny)</source>
    <translation>Lignes (ny)</translation></message>
<message><source>Layers (nz)</source>
    <translation>Niveaux (nz)</translation></message>
<message><source>Needed in 3-D where the header does not say.</source>
    <translation>Nécessaire en 3D si l’en-tête ne l’indique pas.</translation></message>
<message><source>The number that stands for no value. By default -999, -9999, -9966699, -1e21 and the like, unless other values lie near them.</source>
    <translation>Le nombre qui signifie l’absence de valeur. Par défaut -999, -9999, -9966699, -1e21 et leurs semblables, sauf si d’autres valeurs en sont proches.</translation></message>
<message><source>X variable</source>
    <translation>Variable X</translation></message>
<message><source>Of a point set, where it has no usual name.</source>
    <translation>Pour un semis de points, si elle n’a pas un nom usuel.</translation></message>
<message><source>Y variable</source>
    <translation>Variable Y</translation></message>
<message><source>The coordinate system of the grid or the points. GSLIB files state none.</source>
    <translation>Le système de coordonnées de la grille ou des points. Les fichiers GSLIB n’en indiquent aucun.</translation></message>
<message><source>West edge</source>
    <translation>Bord ouest</translation></message>
<message><source>The x of the grid's south-west corner.</source>
    <translation>Le x du coin sud-ouest de la grille.</translation></message>
<message><source>South edge</source>
    <translation>Bord sud</translation></message>
<message><source>The y of the grid's south-west corner.</source>
    <translation>Le y du coin sud-ouest de la grille.</translation></message>
<message><source>Imported grid</source>
    <translation>Grille importée</translation></message>
<message><source>For a grid: the GeoTIFF to write. For a point set the command takes a vector file here too.</source>
    <translation>Pour une grille : le GeoTIFF à écrire. Pour un semis de points, la commande accepte aussi ici un fichier vecteur.</translation></message>
<message><source>Imported points</source>
    <translation>Points importés</translation></message>
<message><source>For a point set: the point layer to write.</source>
    <translation>Pour un semis de points : la couche de points à écrire.</translation></message>
<message><source>Make a training image</source>
    <translation>Créer une image d’entraînement</translation></message>
<message><source>Draw a training image of sinuous channels or ellipses, in 2-D or 3-D.</source>
    <translation>Dessine une image d’entraînement de chenaux sinueux ou d’ellipses, en 2D ou 3D.</translation></message>
<message><source>Use it when you have a geological concept but no training image. Class 0 is the background, class 1 the channels or ellipses, and class 2 the levees.</source>
    <translation>À utiliser quand vous avez un concept géologique mais pas d’image d’entraînement. La classe 0 est le fond, la classe 1 les chenaux ou les ellipses, et la classe 2 les levées.</translation></message>
<message><source>Lengths are in the grid's unit, or in cells if it has no georeferencing. Make the image several times larger than its objects, so that it shows each pattern many times.</source>
    <translation>Les longueurs sont dans l’unité de la grille, ou en cellules si elle n’est pas géoréférencée. Faites l’image plusieurs fois plus grande que ses objets, afin qu’elle montre chaque motif de nombreuses fois.</translation></message>
<message><source>object-based</source>
    <translation>méthode objet</translation></message>
<message><source>boolean</source>
    <translation>booléen</translation></message>
<message><source>channels</source>
    <translation>chenaux</translation></message>
<message><source>ellipses</source>
    <translation>ellipses</translation></message>
<message><source>facies</source>
    <translation>faciès</translation></message>
<message><source>Objects</source>
    <translation>Objets</translation></message>
<message><source>Channels cross the whole image. Ellipses are lenses; in 3-D, ellipsoids.</source>
    <translation>Les chenaux traversent toute l’image. Les ellipses sont des lentilles ; en 3D, des ellipsoïdes.</translation></message>
<message><source>Proportion</source>
    <translation>Proportion</translation></message>
<message><source>The share of the cells that the channels or ellipses fill, without the levees.</source>
    <translation>La part des cellules qu’occupent les chenaux ou les ellipses, sans les levées.</translation></message>
<message><source>Width</source>
    <translation>Largeur</translation></message>
<message><source>The mean width of an object. By default a thirtieth of the shorter side (in 3-D a twelfth), from 4 to 12 cells.</source>
    <translation>La largeur moyenne d’un objet. Par défaut, un trentième du petit côté (un douzième en 3D), de 4 à 12 cellules.</translation></message>
<message><source>Levee width</source>
    <translation>Largeur des levées</translation></message>
<message><source>The width of the levee on each side of a channel, or of the rim of an ellipse. 0 draws none.</source>
    <translation>La largeur de la levée de chaque côté d’un chenal, ou de la bordure d’une ellipse. 0 n’en dessine aucune.</translation></message>
<message><source>Length</source>
    <translation>Longueur</translation></message>
<message><source>The wavelength of a channel's bends, by default ten widths, or the length of an ellipse, by default three.</source>
    <translation>La longueur d’onde des méandres d’un chenal, par défaut dix largeurs, ou la longueur d’une ellipse, par défaut trois.</translation></message>
<message><source>Amplitude of the bends</source>
    <translation>Amplitude des méandres</translation></message>
<message><source>How far a channel typically swings to each side. By default a seventh of the wavelength; 0 is straight.</source>
    <translation>L’écart typique d’un chenal de chaque côté. Par défaut, un septième de la longueur d’onde ; 0 donne un chenal rectiligne.</translation></message>
<message><source>Thickness</source>
    <translation>Épaisseur</translation></message>
<message><source>In 3-D, the greatest thickness of an object, in the unit of the elevations. By default a sixth of the grid's height, from 2 to 8 layers.</source>
    <translation>En 3D, l’épaisseur maximale d’un objet, dans l’unité des altitudes. Par défaut, un sixième de la hauteur de la grille, de 2 à 8 niveaux.</translation></message>
<message><source>A GeoTIFF of classes, with one band a layer.</source>
    <translation>Un GeoTIFF de classes, avec une bande par niveau.</translation></message>
<message><source>Simulate by image quilting</source>
    <translation>Simuler par assemblage d’images (quilting)</translation></message>
<message><source>Make equally likely maps that look like a training image and honour hard data.</source>
    <translation>Produit des cartes équiprobables qui ressemblent à une image d’entraînement et respectent les données de conditionnement.</translation></message>
<message><source>Start with this method: it suits classes and continuous values, in 2-D and 3-D. It joins patches of the training image along the cuts where they fit best, and quilts ever smaller patches over any datum that it missed.</source>
    <translation>Commencez par cette méthode : elle convient aux classes et aux valeurs continues, en 2D et 3D. Elle assemble des pièces de l’image d’entraînement le long des coupes où elles se raccordent le mieux, puis pose des pièces de plus en plus petites sur toute donnée manquée.</translation></message>
<message><source>Only the training image is required. Add points as hard data, and a raster or an extent for the grid. Then summarize the realizations to get probability maps, and validate them.</source>
    <translation>Seule l’image d’entraînement est obligatoire. Ajoutez des points comme données de conditionnement, et un raster ou une emprise pour la grille. Résumez ensuite les réalisations pour obtenir des cartes de probabilité, et validez-les.</translation></message>
<message><source>quilting</source>
    <translation>assemblage</translation></message>
<message><source>The cells that neighbouring patches share, such as 8, or 8x6x2 for x, y and z. Without it, about a sixth of the patch.</source>
    <translation>Les cellules communes à deux pièces voisines, par exemple 8, ou 8x6x2 pour x, y et z. À défaut, environ un sixième de la pièce.</translation></message>
<message><source>Select a training image</source>
    <translation>Choisir une image d’entraînement</translation></message>
<message><source>Rank candidate training images by how well they fit the samples.</source>
    <translation>Classe des images d’entraînement candidates selon leur accord avec les échantillons.</translation></message>
<message><source>Use it when you have several geological concepts and one set of samples. It says which image fits, and how sure that is. The winner is written as a raster that a simulation can take.</source>
    <translation>À utiliser quand vous avez plusieurs concepts géologiques et un seul jeu d’échantillons. L’outil indique quelle image convient, et avec quelle certitude. La meilleure est écrite dans un raster utilisable par une simulation.</translation></message>
<message><source>Compatibility is an image's share of the support, and sums to 1. Confidence is the share of resamplings of the data in which the image wins. Both compare the candidates with each other: the log warns of a near tie, of too few data, and when no candidate fits at all.</source>
    <translation>La compatibilité est la part du soutien qui revient à une image ; sa somme vaut 1. La confiance est la part des rééchantillonnages des données où l’image l’emporte. Toutes deux comparent les candidates entre elles : le journal signale une quasi-égalité, des données trop rares, et le cas où aucune candidate ne convient.</translation></message>
<message><source>selection</source>
    <translation>sélection</translation></message>
<message><source>ranking</source>
    <translation>classement</translation></message>
<message><source>compatibility</source>
    <translation>compatibilité</translation></message>
<message><source>scenario</source>
    <translation>scénario</translation></message>
<message><source>mps</source>
    <translation>mps</translation></message>
<message><source>Candidate training images</source>
    <translation>Images d’entraînement candidates</translation></message>
<message><source>Two or more rasters of the same variable, of any sizes and cell sizes, 2-D or 3-D.</source>
    <translation>Au moins deux rasters de la même variable, de dimensions et de tailles de cellule quelconques, en 2D ou 3D.</translation></message>
<message><source>Take the cell size from</source>
    <translation>Prendre la taille de cellule de</translation></message>
<message><source>A raster with the cells that you will simulate on. The images are compared at its cell size.</source>
    <translation>Un raster qui a les cellules sur lesquelles vous simulerez. Les images sont comparées à sa taille de cellule.</translation></message>
<message><source>The side of the cells at which the images are compared, in the unit of the coordinates. Without it, the coarsest candidate's is used. Give it for images without georeferencing.</source>
    <translation>Le côté des cellules auquel les images sont comparées, dans l’unité des coordonnées. À défaut, celui de la candidate la plus grossière est utilisé. Indiquez-le pour des images sans géoréférencement.</translation></message>
<message><source>Method</source>
    <translation>Méthode</translation></message>
<message><source>auto scores how well each image predicts each sample from its neighbours, and is the most accurate. contours, the paper's method, counts matches of data events along class transitions, and is the fastest. exhaustive takes an event at every cell, partial at 1% of the cells, and direct stops at the first match.</source>
    <translation>auto note la façon dont chaque image prédit chaque échantillon à partir de ses voisins ; c’est la plus exacte. contours, la méthode de l’article, compte les correspondances des configurations de données le long des transitions entre classes ; c’est la plus rapide. exhaustive prend une configuration à chaque cellule, partielle à 1 % des cellules, et directe s’arrête à la première correspondance.</translation></message>
<message><source>contours</source>
    <translation>contours</translation></message>
<message><source>exhaustive</source>
    <translation>exhaustive</translation></message>
<message><source>partial</source>
    <translation>partielle</translation></message>
<message><source>direct</source>
    <translation>directe</translation></message>
<message><source>Radius of a data event, in cells</source>
    <translation>Rayon d’une configuration de données, en cellules</translation></message>
<message><source>How far from its centre a data event reaches. By default it follows from the spacing of the samples.</source>
    <translation>La distance jusqu’où une configuration de données s’étend depuis son centre. Par défaut, elle découle de l’espacement des échantillons.</translation></message>
<message><source>Ranking</source>
    <translation>Classement</translation></message>
<message><source>A table with the image, its compatibility, its rank and the confidence that it is the best.</source>
    <translation>Une table avec l’image, sa compatibilité, son rang et la confiance qu’elle soit la meilleure.</translation></message>
<message><source>Best training image</source>
    <translation>Meilleure image d’entraînement</translation></message>
<message><source>The winner, ready to feed to a simulation.</source>
    <translation>La gagnante, prête à servir dans une simulation.</translation></message>
<message><source>Contours</source>
    <translation>Contours</translation></message>
<message><source>Lines along the transitions between the samples' classes, or across thresholds of their values.</source>
    <translation>Des lignes le long des transitions entre les classes des échantillons, ou aux seuils de leurs valeurs.</translation></message>
<message><source>Data events</source>
    <translation>Configurations de données</translation></message>
<message><source>The groups of samples that were sought in the images, each with the image that it favours.</source>
    <translation>Les groupes d’échantillons recherchés dans les images, chacun avec l’image qu’il favorise.</translation></message>
<message><source>Report</source>
    <translation>Rapport</translation></message>
<message><source>A page with thumbnails of the candidates and a bar chart.</source>
    <translation>Une page avec les vignettes des candidates et un diagramme en barres.</translation></message>
<message><source>Name of the best image</source>
    <translation>Nom de la meilleure image</translation></message>
<message><source>Confidence in the best image</source>
    <translation>Confiance dans la meilleure image</translation></message>
<message><source>Summarize realizations</source>
    <translation>Résumer des réalisations</translation></message>
<message><source>Turn a stack of realizations into maps of probability, or of mean and spread.</source>
    <translation>Transforme une pile de réalisations en cartes de probabilité, ou de moyenne et de dispersion.</translation></message>
<message><source>Use it after a simulation, to see what the realizations agree on and where they are uncertain.</source>
    <translation>À utiliser après une simulation, pour voir sur quoi les réalisations s’accordent et où elles sont incertaines.</translation></message>
<message><source>For classes, the bands are the probability of each class in ascending order of code, the most likely class and the entropy in bits. For continuous values they are the mean, the standard deviation, P10, P50 and P90, and the probability of exceeding the threshold if one is given. A 3-D stack is summarized layer by layer. The stack is read in windows, so it may be larger than memory.</source>
    <translation>Pour des classes, les bandes sont la probabilité de chaque classe par code croissant, la classe la plus probable et l’entropie en bits. Pour des valeurs continues, ce sont la moyenne, l’écart type, P10, P50 et P90, et la probabilité de dépasser le seuil s’il est donné. Une pile 3D est résumée niveau par niveau. La pile est lue par fenêtres, et peut donc dépasser la taille de la mémoire.</translation></message>
<message><source>probability</source>
    <translation>probabilité</translation></message>
<message><source>uncertainty</source>
    <translation>incertitude</translation></message>
<message><source>ensemble</source>
    <translation>ensemble</translation></message>
<message><source>mean</source>
    <translation>moyenne</translation></message>
<message><source>e-type</source>
    <translation>e-type</translation></message>
<message><source>percentile</source>
    <translation>centile</translation></message>
<message><source>entropy</source>
    <translation>entropie</translation></message>
<message><source>thickness</source>
    <translation>épaisseur</translation></message>
<message><source>isopach</source>
    <translation>isopaque</translation></message>
<message><source>A stack with one band a realization, from Terraquilt or from other software.</source>
    <translation>Une pile avec une bande par réalisation, issue de Terraquilt ou d’un autre logiciel.</translation></message>
<message><source>Threshold</source>
    <translation>Seuil</translation></message>
<message><source>For continuous values: adds a map of the probability that the value is above this one.</source>
    <translation>Pour des valeurs continues : ajoute une carte de la probabilité que la valeur dépasse celle-ci.</translation></message>
<message><source>For a 3-D stack from other software: the number of bands of each realization, from the bottom up.</source>
    <translation>Pour une pile 3D issue d’un autre logiciel : le nombre de bandes de chaque réalisation, de bas en haut.</translation></message>
<message><source>For a 3-D stack from other software: the thickness of each layer.</source>
    <translation>Pour une pile 3D issue d’un autre logiciel : l’épaisseur de chaque niveau.</translation></message>
<message><source>Summary</source>
    <translation>Résumé</translation></message>
<message><source>A GeoTIFF with one named band a map. In 3-D, each map has one band a layer, from the bottom up.</source>
    <translation>Un GeoTIFF avec une bande nommée par carte. En 3D, chaque carte a une bande par niveau, de bas en haut.</translation></message>
<message><source>Thickness of each class</source>
    <translation>Épaisseur de chaque classe</translation></message>
<message><source>For a 3-D stack of classes: a GeoTIFF with the mean total thickness of each class, in plan view.</source>
    <translation>Pour une pile 3D de classes : un GeoTIFF de l’épaisseur totale moyenne de chaque classe, en plan.</translation></message>
<message><source>Tune variance maximization</source>
    <translation>Régler la maximisation de la variance</translation></message>
<message><source>Find the largest diversity (λ) at which realizations stay consistent with the training image.</source>
    <translation>Trouve la plus grande diversité (λ) à laquelle les réalisations restent cohérentes avec l’image d’entraînement.</translation></message>
<message><source>Use it before a simulation by variance maximization, with the same image, data and grid. It simulates at λ = 0, 0.1, ... 0.5, measures consistency and innovation, and fits a curve to each.</source>
    <translation>À utiliser avant une simulation par maximisation de la variance, avec les mêmes image, données et grille. L’outil simule à λ = 0 ; 0,1 ; … 0,5, mesure la cohérence et l’innovation, et ajuste une courbe à chacune.</translation></message>
<message><source>In a model, connect its result to the diversity of the simulation. The page shows the curves, and a realization and a variance map for each λ.</source>
    <translation>Dans un modèle, reliez son résultat à la diversité de la simulation. La page montre les courbes, ainsi qu’une réalisation et une carte de variance pour chaque λ.</translation></message>
<message><source>tuning</source>
    <translation>réglage</translation></message>
<message><source>lambda</source>
    <translation>lambda</translation></message>
<message><source>diversity</source>
    <translation>diversité</translation></message>
<message><source>variance</source>
    <translation>variance</translation></message>
<message><source>consistency</source>
    <translation>cohérence</translation></message>
<message><source>innovation</source>
    <translation>innovation</translation></message>
<message><source>How many realizations to make for each λ.</source>
    <translation>Le nombre de réalisations à produire pour chaque λ.</translation></message>
<message><source>Consistency threshold</source>
    <translation>Seuil de cohérence</translation></message>
<message><source>The consistency to keep, on a scale from 0 at the worst λ tried to 1 at the best. A higher threshold gives a smaller λ.</source>
    <translation>La cohérence à conserver, sur une échelle de 0 au pire λ essayé à 1 au meilleur. Un seuil plus élevé donne un λ plus petit.</translation></message>
<message><source>Tuning report</source>
    <translation>Rapport de réglage</translation></message>
<message><source>One HTML page that holds all its pictures, and needs no network.</source>
    <translation>Une seule page HTML qui contient toutes ses images et se passe de réseau.</translation></message>
<message><source>Diversity (λ)</source>
    <translation>Diversité (λ)</translation></message>
<message><source>Uphill effort</source>
    <translation>Effort de montée</translation></message>
<message><source>Find the least cumulative climb from the left edge to the right, for each realization.</source>
    <translation>Trouve, pour chaque réalisation, la plus faible montée cumulée du bord gauche au bord droit.</translation></message>
<message><source>Use it to see how much an outcome that depends on the whole field varies between realizations, as a quick stand-in for a flow model. The values are read as elevations.</source>
    <translation>À utiliser pour voir combien un résultat qui dépend de tout le champ varie entre les réalisations, comme substitut rapide d’un modèle d’écoulement. Les valeurs sont lues comme des altitudes.</translation></message>
<message><source>A path starts anywhere on the left edge and steps to one of the three nearest cells of the next column. Each rise adds to its effort, and descents are free. It goes around nodata; in a masked stack it runs from the first column with values to the last.</source>
    <translation>Un chemin part de n’importe où sur le bord gauche et passe à l’une des trois cellules les plus proches de la colonne suivante. Chaque montée s’ajoute à son effort, et les descentes ne coûtent rien. Il contourne les cellules nodata ; dans une pile masquée, il va de la première à la dernière colonne qui a des valeurs.</translation></message>
<message><source>uphill</source>
    <translation>montée</translation></message>
<message><source>least cost path</source>
    <translation>chemin de moindre coût</translation></message>
<message><source>transfer function</source>
    <translation>fonction de transfert</translation></message>
<message><source>A raster with one band a realization.</source>
    <translation>Un raster avec une bande par réalisation.</translation></message>
<message><source>Layer</source>
    <translation>Niveau</translation></message>
<message><source>For 3-D realizations: the layer to cross, counted from 1 at the bottom.</source>
    <translation>Pour des réalisations 3D : le niveau à traverser, compté à partir de 1 en bas.</translation></message>
<message><source>Efforts</source>
    <translation>Efforts</translation></message>
<message><source>A table with each realization's number and its effort, in the unit of the values.</source>
    <translation>Une table avec le numéro de chaque réalisation et son effort, dans l’unité des valeurs.</translation></message>
<message><source>Paths</source>
    <translation>Chemins</translation></message>
<message><source>A line for each realization, along its easiest path.</source>
    <translation>Une ligne par réalisation, le long de son chemin le plus facile.</translation></message>
<message><source>Mean effort</source>
    <translation>Effort moyen</translation></message>
<message><source>Validate realizations</source>
    <translation>Valider des réalisations</translation></message>
<message><source>Report how well realizations reproduce their training image and honour the data.</source>
    <translation>Indique dans quelle mesure des réalisations reproduisent leur image d’entraînement et respectent les données.</translation></message>
<message><source>Use it after a simulation, before you rely on the maps or hand them to a reviewer. The report opens with what is well reproduced, what is not, and which setting to try. It then shows histograms, variograms, connectivity, patterns, the fit to the hard data, and the pieces that were copied from the image.</source>
    <translation>À utiliser après une simulation, avant de vous fier aux cartes ou de les soumettre à une relecture. Le rapport commence par ce qui est bien reproduit, ce qui ne l’est pas, et le réglage à essayer. Il montre ensuite les histogrammes, les variogrammes, la connectivité, les motifs, l’accord avec les données de conditionnement, et les morceaux copiés de l’image.</translation></message>
<message><source>Give a second stack to compare two methods or two settings. Stacks from other software work too.</source>
    <translation>Donnez une seconde pile pour comparer deux méthodes ou deux réglages. Les piles issues d’autres logiciels conviennent aussi.</translation></message>
<message><source>validation</source>
    <translation>validation</translation></message>
<message><source>quality</source>
    <translation>qualité</translation></message>
<message><source>report</source>
    <translation>rapport</translation></message>
<message><source>connectivity</source>
    <translation>connectivité</translation></message>
<message><source>histogram</source>
    <translation>histogramme</translation></message>
<message><source>ANODI</source>
    <translation>ANODI</translation></message>
<message><source>verbatim</source>
    <translation>copie conforme</translation></message>
<message><source>compare</source>
    <translation>comparer</translation></message>
<message><source>The stack to validate: a raster with one band a realization, or in 3-D one band a layer of each.</source>
    <translation>La pile à valider : un raster avec une bande par réalisation ou, en 3D, une bande par niveau de chacune.</translation></message>
<message><source>The image that the realizations were made from. It is resampled to their cell size, as in the simulation.</source>
    <translation>L’image dont les réalisations sont issues. Elle est rééchantillonnée à leur taille de cellule, comme dans la simulation.</translation></message>
<message><source>Realizations to compare with</source>
    <translation>Réalisations à comparer</translation></message>
<message><source>A second stack with the same cell size, from another method or other settings. The report shows both, and the ratios of their figures.</source>
    <translation>Une seconde pile de même taille de cellule, issue d’une autre méthode ou d’autres réglages. Le rapport montre les deux, et les rapports entre leurs indicateurs.</translation></message>
<message><source>Layers of each realization</source>
    <translation>Niveaux de chaque réalisation</translation></message>
<message><source>For a 3-D stack from other software: how many consecutive bands make one realization, from the bottom up. Stacks that Terraquilt wrote need none.</source>
    <translation>Pour une pile 3D issue d’un autre logiciel : le nombre de bandes consécutives qui forment une réalisation, de bas en haut. Inutile pour les piles écrites par Terraquilt.</translation></message>
<message><source>Validation report</source>
    <translation>Rapport de validation</translation></message>
<message><source>Validation figures</source>
    <translation>Indicateurs de validation</translation></message>
<message><source>The report's numbers as JSON, for models and scripts.</source>
    <translation>Les chiffres du rapport en JSON, pour les modèles et les scripts.</translation></message>
<message><source>Histogram error</source>
    <translation>Erreur d’histogramme</translation></message>
<message><source>Variogram error</source>
    <translation>Erreur de variogramme</translation></message>
<message><source>Connectivity error</source>
    <translation>Erreur de connectivité</translation></message>
<message><source>Simulate by variance maximization</source>
    <translation>Simuler par maximisation de la variance</translation></message>
<message><source>Refine all realizations together, and push them apart so that they span more of the uncertainty.</source>
    <translation>Affine toutes les réalisations ensemble, et les écarte les unes des autres pour qu’elles couvrent mieux l’incertitude.</translation></message>
<message><source>Use it to explore extreme scenarios, or where a small training image makes the realizations too much alike. Ask for 20 realizations or more: a single one has no others to differ from.</source>
    <translation>À utiliser pour explorer des scénarios extrêmes, ou quand une petite image d’entraînement rend les réalisations trop semblables. Demandez au moins 20 réalisations : une seule n’en a pas d’autres dont se distinguer.</translation></message>
<message><source>The realizations depend on each other, so all of them change with their number. All are held in memory, and they are made on this machine, never on a cluster.</source>
    <translation>Les réalisations dépendent les unes des autres : toutes changent donc avec leur nombre. Elles sont toutes gardées en mémoire, et calculées sur cette machine, jamais sur une grappe.</translation></message>
<message><source>extreme scenarios</source>
    <translation>scénarios extrêmes</translation></message>
<message><source>How hard the realizations are pushed apart: from 0, not at all, up to but excluding 1. Values from 0.1 to 0.3 are usual, and higher ones distort the patterns. The tuning tool finds one for your case.</source>
    <translation>La force avec laquelle les réalisations sont écartées : de 0, pas du tout, à 1 exclu. Les valeurs usuelles vont de 0,1 à 0,3 ; au-delà, les motifs se déforment. L’outil de réglage en trouve une pour votre cas.</translation></message>
<message><source>Select an image, simulate and validate</source>
    <translation>Choisir une image, simuler et valider</translation></message>
<message><source>From candidate training images and samples to a probability map and a validation report.</source>
    <translation>Des images d’entraînement candidates et des échantillons à une carte de probabilité et un rapport de validation.</translation></message>
<message><source>Use it when you have samples and several geological concepts. It selects the training image that fits the samples best, simulates with it by image quilting, summarizes the realizations and validates them. Read the ranking before the maps: they rest on the winner alone.</source>
    <translation>À utiliser quand vous avez des échantillons et plusieurs concepts géologiques. Le modèle choisit l’image d’entraînement qui s’accorde le mieux aux échantillons, simule avec elle par assemblage d’images, résume les réalisations et les valide. Lisez le classement avant les cartes : elles ne reposent que sur la gagnante.</translation></message>
<message><source>model</source>
    <translation>modèle</translation></message>
<message><source>workflow</source>
    <translation>chaîne de traitement</translation></message>
<message><source>Fill gaps and summarize</source>
    <translation>Combler les lacunes et résumer</translation></message>
<message><source>Fill the gaps of a raster many times, and map how uncertain the fill is.</source>
    <translation>Comble de nombreuses fois les lacunes d’un raster, et cartographie l’incertitude du remplissage.</translation></message>
<message><source>Use it for a raster with clouds, stripes or other nodata, when you need to know how far the fill can be trusted. It fills the gaps many times, and summarizes the fills as probabilities, or as a mean and a spread.</source>
    <translation>À utiliser pour un raster qui a des nuages, des rayures ou d’autres cellules nodata, quand il faut savoir jusqu’où se fier au remplissage. Le modèle comble les lacunes de nombreuses fois, et résume les remplissages en probabilités, ou en une moyenne et une dispersion.</translation></message>
<message><source>Tune λ and explore extreme scenarios</source>
    <translation>Régler λ et explorer des scénarios extrêmes</translation></message>
<message><source>Make realizations that differ as much as the image allows, and see how much an outcome varies.</source>
    <translation>Produit des réalisations aussi différentes que l’image le permet, et montre combien un résultat varie.</translation></message>
<message><source>Use it to see the range of an outcome that depends on the whole field. It finds the largest diversity (λ) that stays consistent with the training image, simulates by variance maximization at that λ, and finds the least climb across each realization.</source>
    <translation>À utiliser pour voir l’étendue d’un résultat qui dépend de tout le champ. Le modèle trouve la plus grande diversité (λ) qui reste cohérente avec l’image d’entraînement, simule par maximisation de la variance à ce λ, et cherche la plus faible montée à travers chaque réalisation.</translation></message>
<message><source>Set up the engine</source>
    <translation>Installer le moteur</translation></message>
<message><source>Install and check the engine that runs Terraquilt's tools. In QGIS only.</source>
    <translation>Installe et vérifie le moteur qui exécute les outils de Terraquilt. Dans QGIS seulement.</translation></message>
<message><source>Run it once after installing the plugin, and again when a tool asks for it. It downloads the engine's Python packages into a private folder of your QGIS profile, compiles the kernels for this machine and tries the tools. That takes a few minutes and about 800 MB of disk. QGIS's own Python is not changed.</source>
    <translation>Lancez-le une fois après avoir installé l’extension, puis chaque fois qu’un outil le demande. Il télécharge les paquets Python du moteur dans un dossier privé de votre profil QGIS, compile les noyaux pour cette machine et essaie les outils. Cela prend quelques minutes et environ 800 Mo de disque. Le Python de QGIS n’est pas modifié.</translation></message>
<message><source>To use an environment of your own instead, name its interpreter in Processing's options, under Providers, or in the environment variable TERRAQUILT_PYTHON. This tool then only checks it.</source>
    <translation>Pour utiliser plutôt votre propre environnement, indiquez son interpréteur dans les options de traitement, sous Fournisseurs de services, ou dans la variable d’environnement TERRAQUILT_PYTHON. Cet outil se borne alors à le vérifier.</translation></message>
<message><source>install</source>
    <translation>installer</translation></message>
<message><source>dependencies</source>
    <translation>dépendances</translation></message>
<message><source>engine</source>
    <translation>moteur</translation></message>
<message><source>python</source>
    <translation>python</translation></message>
<message><source>Install anew even if the engine works</source>
    <translation>Réinstaller même si le moteur fonctionne</translation></message>
<message><source>Removes the private environment and downloads the newest packages that fit.</source>
    <translation>Supprime l’environnement privé et télécharge les paquets compatibles les plus récents.</translation></message>
<message><source>Python to make the environment from</source>
    <translation>Python à partir duquel créer l’environnement</translation></message>
<message><source>An interpreter of Python 3.10 or later. Without it, QGIS's own is tried, then those on the path, then uv.</source>
    <translation>Un interpréteur Python 3.10 ou ultérieur. À défaut, celui de QGIS est essayé, puis ceux du PATH, puis uv.</translation></message>
<message><source>The engine's interpreter</source>
    <translation>L’interpréteur du moteur</translation></message>
</context>
</TS>
