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
<message><source>“{label}” is given both as a layer and as a value. Clear one of the two.</source>
    <translation>« {label} » est donné à la fois comme couche et comme valeur. Effacez l’un des deux.</translation></message>
<message><source>The output {path} is also the input “{label}”. Choose another name for the output.</source>
    <translation>La sortie {path} est aussi l’entrée « {label} ». Choisissez un autre nom pour la sortie.</translation></message>
<message><source>“{label}” is required.</source>
    <translation>« {label} » est obligatoire.</translation></message>
<message><source>Method: {paper}</source>
    <translation>Méthode : {paper}</translation></message>
<message><source>This model does not offer {names}: run its step “{label}” from the toolbox.</source>
    <translation>Ce modèle ne propose pas {names} : lancez son étape « {label} » depuis la boîte à outils.</translation></message>
<message><source>Command:</source>
    <translation>Commande :</translation></message>
<message><source>“{label}” is left out, and the model goes on without it: {cause}</source>
    <translation>« {label} » est laissé de côté, et le modèle continue sans cette étape : {cause}</translation></message>
<message><source>{label}, as one number</source>
    <translation>{label}, en un seul nombre</translation></message>
<message><source>{label}, as text</source>
    <translation>{label}, en texte</translation></message>
<message><source>Usual files</source>
    <translation>Fichiers usuels</translation></message>
<message><source>All files</source>
    <translation>Tous les fichiers</translation></message>
<message><source>There is no method {name}. Choose one of {methods}.</source>
    <translation>Il n’y a pas de méthode {name}. Choisissez parmi {methods}.</translation></message>
<message><source>Give a training image, or hard data to fit one to.</source>
    <translation>Donnez une image d’entraînement, ou des données de conditionnement pour en ajuster une.</translation></message>
<message><source>Terraquilt: multiple-point geostatistics</source>
    <translation>Terraquilt : géostatistique multipoint</translation></message>
<message><source>Python interpreter of the engine (empty: the one made by “Set up the engine”)</source>
    <translation>Interpréteur Python du moteur (vide : celui que crée « Installer le moteur »)</translation></message>
<message><source>Installing the engine's packages…</source>
    <translation>Installation des paquets du moteur…</translation></message>
<message><source>Compiling the kernels and trying the tools…</source>
    <translation>Compilation des noyaux et essai des outils…</translation></message>
<message><source>The engine is ready.</source>
    <translation>Le moteur est prêt.</translation></message>
<message><source>The engine's folder {folder} cannot be written: {cause}. Check its permissions and the disk.</source>
    <translation>Impossible d’écrire dans le dossier du moteur {folder} : {cause}. Vérifiez ses droits et le disque.</translation></message>
<message><source>Installing MODFLOW 6…</source>
    <translation>Installation de MODFLOW 6…</translation></message>
<message><source>The engine is already being set up. Wait for that run to end.</source>
    <translation>Le moteur est déjà en cours d’installation. Attendez qu’elle se termine.</translation></message>
<message><source>You chose the interpreter {python}, so nothing is installed.</source>
    <translation>Vous avez choisi l’interpréteur {python} : rien n’est donc installé.</translation></message>
<message><source>The engine no longer runs, and is installed anew.</source>
    <translation>Le moteur ne fonctionne plus ; il va être réinstallé.</translation></message>
<message><source>{program} could not be started: {cause}. Check that it is a Python interpreter.</source>
    <translation>Impossible de lancer {program} : {cause}. Vérifiez qu’il s’agit d’un interpréteur Python.</translation></message>
<message><source>Cancelled.</source>
    <translation>Annulé.</translation></message>
<message><source>The engine ({python}) lacks a library of Windows. Install the Microsoft Visual C++ Redistributable for x64, and run “Set up the engine” (terraquilt:setupengine) again.</source>
    <translation>Il manque au moteur ({python}) une bibliothèque de Windows. Installez le Microsoft Visual C++ Redistributable pour x64, puis relancez « Installer le moteur » (terraquilt:setupengine).</translation></message>
<message><source>The engine's interpreter {python} lacks a package. If you chose it, install the plugin's requirements.txt there. Otherwise run “Set up the engine” (terraquilt:setupengine) again.</source>
    <translation>Il manque un paquet à l’interpréteur du moteur, {python}. Si vous l’avez choisi, installez-y le fichier requirements.txt de l’extension. Sinon, relancez « Installer le moteur » (terraquilt:setupengine).</translation></message>
<message><source>The engine ({python}) was stopped by the system (exit code {code}), most often for lack of memory. Try a smaller grid or fewer threads.</source>
    <translation>Le moteur ({python}) a été arrêté par le système (code de sortie {code}), le plus souvent par manque de mémoire. Essayez une grille plus petite ou moins de fils d’exécution.</translation></message>
<message><source>The engine ({python}) ended without a result (exit code {code}). Run “Set up the engine” (terraquilt:setupengine) to check it.</source>
    <translation>Le moteur ({python}) s’est terminé sans résultat (code de sortie {code}). Lancez « Installer le moteur » (terraquilt:setupengine) pour le vérifier.</translation></message>
<message><source>Set it up now? That downloads Python packages, takes a few minutes, and needs about 800 MB of disk.</source>
    <translation>L’installer maintenant ? Cela télécharge des paquets Python, prend quelques minutes et demande environ 800 Mo de disque.</translation></message>
<message><source>Training image</source>
    <translation>Image d’entraînement</translation></message>
<message><source>Study area</source>
    <translation>Zone d’étude</translation></message>
<message><source>Boreholes</source>
    <translation>Forages</translation></message>
<message><source>Bedrock</source>
    <translation>Substratum</translation></message>
<message><source>Ground</source>
    <translation>Sol</translation></message>
<message><source>Section lines</source>
    <translation>Lignes de coupe</translation></message>
<message><source>The layer {name} has no cells that can be read. Save it as a GeoTIFF with Export, Save As, first.</source>
    <translation>La couche {name} n’a aucune cellule lisible. Enregistrez-la d’abord en GeoTIFF avec Exporter, Enregistrer sous.</translation></message>
<message><source>Using the CRS and nodata values that are set on the layer {name}.</source>
    <translation>Le SCR et les valeurs nodata définis sur la couche {name} sont utilisés.</translation></message>
<message><source>The layer {name} could not be copied to {path} for the engine: {cause}</source>
    <translation>La couche {name} n’a pas pu être copiée vers {path} pour le moteur : {cause}</translation></message>
<message><source>Found no Python 3.10 or later that can make an environment (tried: {tried}). Install Python from its makers, or on Debian and Ubuntu the package python3-venv, and run this again. Or name an interpreter under the advanced parameters, or allow the download of one there.</source>
    <translation>Aucun Python 3.10 ou ultérieur capable de créer un environnement n’a été trouvé (essayés : {tried}). Installez Python depuis son site officiel ou, sous Debian et Ubuntu, le paquet python3-venv, puis recommencez. Vous pouvez aussi indiquer un interpréteur dans les paramètres avancés, ou y autoriser son téléchargement.</translation></message>
<message><source>The engine could not be installed: the package index lacks wheels for every Python that was tried. Install Python 3.13 and run this again, or allow its download under the advanced parameters. The installer said:</source>
    <translation>Le moteur n’a pas pu être installé : il manque à l’index des paquets des wheels pour chacun des Python essayés. Installez Python 3.13 et relancez, ou autorisez son téléchargement dans les paramètres avancés. L’installateur a dit :</translation></message>
<message><source>This machine has no Python that can run the engine, so one is downloaded with uv.</source>
    <translation>Cette machine n’a aucun Python capable de faire tourner le moteur : uv en télécharge un.</translation></message>
<message><source>The engine could not be installed in {folder}. Check the network, the proxy in QGIS's options and the free disk space, then run this tool again. The installer said:</source>
    <translation>Le moteur n’a pas pu être installé dans {folder}. Vérifiez le réseau, le proxy dans les options de QGIS et l’espace disque libre, puis relancez cet outil. Message de l’installateur :</translation></message>
<message><source>These tested versions cannot be had for this Python, so others were installed: {versions}.</source>
    <translation>Ces versions testées n’existent pas pour ce Python, et d’autres ont été installées : {versions}.</translation></message>
<message><source>PySocks, which pip needs for a SOCKS proxy, could not be downloaded: {cause}</source>
    <translation>PySocks, dont pip a besoin pour un proxy SOCKS, n’a pas pu être téléchargé : {cause}</translation></message>
<message><source>Some of the engine's packages have no wheel for {python}.</source>
    <translation>Certains paquets du moteur n’ont pas de wheel pour {python}.</translation></message>
<message><source>MODFLOW 6 could not be installed: {cause}. Check the network and the proxy in QGIS's options. Or get it from the USGS or as conda-forge's modflow6, and put mf6 on the path.</source>
    <translation>MODFLOW 6 n'a pas pu être installé : {cause}. Vérifiez le réseau et le proxy dans les options de QGIS. Ou procurez-vous-le auprès de l'USGS ou par le paquet modflow6 de conda-forge, et mettez mf6 dans le PATH.</translation></message>
<message><source>MODFLOW is installed in {folder} ({version}).</source>
    <translation>MODFLOW est installé dans {folder} ({version}).</translation></message>
<message><source>Downloading {address}</source>
    <translation>Téléchargement de {address}</translation></message>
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
<message><source>Open an example</source>
    <translation>Ouvrir un exemple</translation></message>
<message><source>Open a 3-D example</source>
    <translation>Ouvrir un exemple 3D</translation></message>
<message><source>Step through a result</source>
    <translation>Parcourir un résultat</translation></message>
<message><source>Draw a live section</source>
    <translation>Tracer une coupe dynamique</translation></message>
<message><source>Show in 3-D</source>
    <translation>Afficher en 3D</translation></message>
<message><source>Manual</source>
    <translation>Manuel</translation></message>
<message><source>Click along the section on the map, and right-click to end it.</source>
    <translation>Cliquez le long de la coupe sur la carte, et terminez par un clic droit.</translation></message>
<message><source>The project has no 3-D result. Simulate in 3-D first, or open the 3-D example from this menu.</source>
    <translation>Le projet n’a pas de résultat 3D. Simulez d’abord en 3D, ou ouvrez l’exemple 3D depuis ce menu.</translation></message>
<message><source>{name}, by depth</source>
    <translation>{name}, par profondeur</translation></message>
<message><source>on its way</source>
    <translation>en chemin</translation></message>
<message><source>A live section could not be read: {cause}</source>
    <translation>Une coupe dynamique n’a pas pu être lue : {cause}</translation></message>
<message><source>Terraquilt's 3-D results</source>
    <translation>Résultats 3D de Terraquilt</translation></message>
<message><source>Give the project a projected CRS, open a new 3D map view from the View menu, and set the vertical scale of its terrain to {times}.</source>
    <translation>Donnez au projet un SCR projeté, ouvrez une nouvelle vue cartographique 3D depuis le menu Vue, et réglez l’échelle verticale de son terrain sur {times}.</translation></message>
<message><source>{name}, heights × {times}</source>
    <translation>{name}, hauteurs × {times}</translation></message>
<message><source>Follow the ground</source>
    <translation>Suivre le sol</translation></message>
<message><source>Add a copy of this result whose slices lie at even depths below its top.</source>
    <translation>Ajouter une copie de ce résultat dont les tranches sont à des profondeurs régulières sous son toit.</translation></message>
<message><source>Map</source>
    <translation>Carte</translation></message>
<message><source>Realization</source>
    <translation>Réalisation</translation></message>
<message><source>Select a result of Terraquilt in the Layers panel.</source>
    <translation>Sélectionnez un résultat de Terraquilt dans le panneau Couches.</translation></message>
<message><source>Depth</source>
    <translation>Profondeur</translation></message>
<message><source>Elevation</source>
    <translation>Altitude</translation></message>
<message><source>Variables and bands</source>
    <translation>Variables et bandes</translation></message>
<message><source>Boreholes and class names</source>
    <translation>Forages et noms des classes</translation></message>
<message><source>Grid</source>
    <translation>Grille</translation></message>
<message><source>3-D layers and surfaces</source>
    <translation>Niveaux et surfaces en 3D</translation></message>
<message><source>Units</source>
    <translation>Unités</translation></message>
<message><source>Trends, soft data and proportions</source>
    <translation>Tendances, données incertaines et proportions</translation></message>
<message><source>Connections and block means</source>
    <translation>Connexions et moyennes de blocs</translation></message>
<message><source>Directions and zones</source>
    <translation>Directions et zones</translation></message>
<message><source>Settings of this tool</source>
    <translation>Réglages de cet outil</translation></message>
<message><source>Seed and computing</source>
    <translation>Graine et calcul</translation></message>
<message><source>1 Prepare the data</source>
    <translation>1 Préparer les données</translation></message>
<message><source>2 Get a training image</source>
    <translation>2 Obtenir une image d’entraînement</translation></message>
<message><source>3 Simulate</source>
    <translation>3 Simuler</translation></message>
<message><source>4 Check the result</source>
    <translation>4 Vérifier le résultat</translation></message>
<message><source>5 Map and view</source>
    <translation>5 Cartographier et visualiser</translation></message>
<message><source>6 Flow and decisions</source>
    <translation>6 Écoulement et décisions</translation></message>
<message><source>Workflows</source>
    <translation>Chaînes de traitement</translation></message>
<message><source>Set-up</source>
    <translation>Installation</translation></message>
<message><source>Assign conductivity to facies</source>
    <translation>Attribuer une conductivité aux faciès</translation></message>
<message><source>Give each facies a lognormal conductivity with its own correlation lengths, through measured values.</source>
    <translation>Donner à chaque faciès une conductivité log-normale, avec ses propres longueurs de corrélation, passant par les valeurs mesurées.</translation></message>
<message><source>Use it where one conductivity a class is too coarse for flow or transport. Each realization of the facies gets its own field of conductivity, for a flow model or a map of transmissivity.</source>
    <translation>À utiliser là où une seule conductivité par classe est trop grossière pour l'écoulement ou le transport. Chaque réalisation des faciès reçoit son propre champ de conductivité, pour un modèle d'écoulement ou une carte de transmissivité.</translation></message>
<message><source>In the table, k is a facies' geometric mean, and log10_k_sd the standard deviation of its logarithm to base 10: 0.3 is a factor of 2, and 1 a factor of 10. A length is the variogram's practical range, where the correlation is 0.05. A facies with no standard deviation is uniform.</source>
    <translation>Dans la table, k est la moyenne géométrique d'un faciès, et log10_k_sd l'écart type de son logarithme décimal : 0,3 est un facteur 2, et 1 un facteur 10. Une longueur est la portée pratique du variogramme, où la corrélation vaut 0,05. Un faciès sans écart type est uniforme.</translation></message>
<message><source>conductivity</source>
    <translation>conductivité</translation></message>
<message><source>permeability</source>
    <translation>perméabilité</translation></message>
<message><source>lognormal</source>
    <translation>log-normal</translation></message>
<message><source>porosity</source>
    <translation>porosité</translation></message>
<message><source>facies</source>
    <translation>faciès</translation></message>
<message><source>heterogeneity</source>
    <translation>hétérogénéité</translation></message>
<message><source>modflow</source>
    <translation>modflow</translation></message>
<message><source>Facies</source>
    <translation>Faciès</translation></message>
<message><source>A stack of realizations of classes, in 2-D or 3-D.</source>
    <translation>Une pile de réalisations de classes, en 2D ou en 3D.</translation></message>
<message><source>Properties of the classes</source>
    <translation>Propriétés des classes</translation></message>
<message><source>A table with a row for each class and the columns code, k, log10_k_sd, length and, in 3-D, vertical_length. It may have k33 (vertical conductivity) and porosity too.</source>
    <translation>Une table avec une ligne par classe et les colonnes code, k, log10_k_sd, length et, en 3D, vertical_length. Elle peut aussi avoir k33 (conductivité verticale) et porosity.</translation></message>
<message><source>Measured conductivities</source>
    <translation>Conductivités mesurées</translation></message>
<message><source>Points or screened intervals with the conductivity itself, not its logarithm. Each is honoured, and informs the facies that holds it.</source>
    <translation>Des points ou des intervalles crépinés avec la conductivité elle-même, non son logarithme. Chacun est respecté, et renseigne le faciès qui le contient.</translation></message>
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
<message><source>For borehole intervals: the field with the bottom, as an elevation, or as a depth if a collar field is given. Without a top field, each bed starts at the base of the one above.</source>
    <translation>Pour des intervalles de forage : le champ de la base, en altitude, ou en profondeur si un champ de tête de forage est donné. Sans champ du toit, chaque couche commence à la base de la précédente.</translation></message>
<message><source>Collar elevation field</source>
    <translation>Champ de l’altitude de la tête de forage</translation></message>
<message><source>The field with the elevation of the borehole's collar. With it, top and bottom are depths below the collar.</source>
    <translation>Le champ qui contient l’altitude de la tête du forage. Le toit et la base sont alors des profondeurs sous celle-ci.</translation></message>
<message><source>Allow most data to be left out</source>
    <translation>Autoriser l’abandon de la plupart des données</translation></message>
<message><source>Go on although over half of the hard data cannot be used, as when the grid covers a small part of a regional database. Otherwise that is an error, since the usual cause is a wrong CRS, unit or field.</source>
    <translation>Continue même si plus de la moitié des données de conditionnement est inutilisable, par exemple quand la grille couvre une petite partie d’une base régionale. Sinon c’est une erreur, car la cause habituelle est un SCR, une unité ou un champ erroné.</translation></message>
<message><source>Covariance model</source>
    <translation>Modèle de covariance</translation></message>
<message><source>The shape of the variogram within each facies. Measured conductivities are mostly as rough as the exponential model.</source>
    <translation>La forme du variogramme dans chaque faciès. Les conductivités mesurées sont le plus souvent aussi rugueuses que le modèle exponentiel.</translation></message>
<message><source>exponential</source>
    <translation>exponentiel</translation></message>
<message><source>spherical</source>
    <translation>sphérique</translation></message>
<message><source>matern</source>
    <translation>matern</translation></message>
<message><source>gaussian</source>
    <translation>gaussien</translation></message>
<message><source>Variable</source>
    <translation>Variable</translation></message>
<message><source>For variables that were simulated together: the one to use, by its name or its number. The first if left out.</source>
    <translation>Pour des variables simulées ensemble : celle à utiliser, par son nom ou son numéro. La première par défaut.</translation></message>
<message><source>Number of layers</source>
    <translation>Nombre de niveaux</translation></message>
<message><source>For a 3-D stack from other software: the number of bands of each realization, from the bottom up.</source>
    <translation>Pour une pile 3D issue d’un autre logiciel : le nombre de bandes de chaque réalisation, de bas en haut.</translation></message>
<message><source>Layer thickness</source>
    <translation>Épaisseur d’un niveau</translation></message>
<message><source>For a 2-D stack, or one from other software: the thickness of each layer.</source>
    <translation>Pour une pile 2D, ou issue d’un autre logiciel : l’épaisseur de chaque niveau.</translation></message>
<message><source>Random seed</source>
    <translation>Graine aléatoire</translation></message>
<message><source>The same seed and inputs give the same result. Without one, a seed is drawn, logged and stored in the output.</source>
    <translation>La même graine et les mêmes entrées donnent le même résultat. À défaut, une graine est tirée, notée dans le journal et enregistrée dans la sortie.</translation></message>
<message><source>Threads</source>
    <translation>Fils d’exécution</translation></message>
<message><source>How many processors to use; all of them if left out. The result does not depend on it.</source>
    <translation>Le nombre de processeurs à utiliser ; tous par défaut. Le résultat n’en dépend pas.</translation></message>
<message><source>Conductivity</source>
    <translation>Conductivité</translation></message>
<message><source>A stack of the conductivity. Where the table's k states a unit, its length becomes the grid's.</source>
    <translation>Une pile de la conductivité. Si le k de la table indique une unité, sa longueur devient celle de la grille.</translation></message>
<message><source>Vertical conductivity</source>
    <translation>Conductivité verticale</translation></message>
<message><source>A stack of the conductivity times each facies' ratio of k33 to k.</source>
    <translation>Une pile de la conductivité multipliée par le rapport de k33 à k de chaque faciès.</translation></message>
<message><source>Porosity</source>
    <translation>Porosité</translation></message>
<message><source>A stack of each facies' porosity.</source>
    <translation>Une pile de la porosité de chaque faciès.</translation></message>
<message><source>Build a 3-D training image</source>
    <translation>Construire une image d’entraînement 3D</translation></message>
<message><source>Build a 3-D training image whose slices look like a plan view and one or two vertical sections.</source>
    <translation>Construit une image d’entraînement 3D dont les tranches ressemblent à une vue en plan et à une ou deux coupes verticales.</translation></message>
<message><source>Use it when you have a map and a drawn cross-section or a photographed quarry wall, but no 3-D image. The images show the kind of geology; they need not cross, and they are not copied into the result.</source>
    <translation>Utilisez-le quand vous avez une carte et une coupe dessinée ou un front de carrière photographié, mais pas d’image 3D. Les images montrent le type de géologie ; elles n’ont pas besoin de se croiser, et ne sont pas copiées dans le résultat.</translation></message>
<message><source>Give a class the same code, or the same colour, in all of them, and about the same share. The cells of a section are taken to be as wide as the plan's, unless both are georeferenced. Each row of a section is one layer. A photograph is read by its brightness, and takes the classes or values of the other images.</source>
    <translation>Donnez à une classe le même code, ou la même couleur, dans toutes, et à peu près la même part. Les cellules d’une coupe sont supposées aussi larges que celles du plan, sauf si les deux sont géoréférencés. Chaque ligne d’une coupe est un niveau. Une photographie est lue par sa luminosité, et prend les classes ou les valeurs des autres images.</translation></message>
<message><source>training image</source>
    <translation>image d’entraînement</translation></message>
<message><source>3-D</source>
    <translation>3D</translation></message>
<message><source>cross-section</source>
    <translation>coupe</translation></message>
<message><source>outcrop</source>
    <translation>affleurement</translation></message>
<message><source>analogue</source>
    <translation>analogue</translation></message>
<message><source>reconstruction</source>
    <translation>reconstruction</translation></message>
<message><source>geostatistics</source>
    <translation>géostatistique</translation></message>
<message><source>Plan view</source>
    <translation>Vue en plan</translation></message>
<message><source>A map of the geology, with north at the top.</source>
    <translation>Une carte de la géologie, le nord en haut.</translation></message>
<message><source>West-east section</source>
    <translation>Coupe ouest-est</translation></message>
<message><source>A vertical section as it is drawn: the top row is up, and the first column is west.</source>
    <translation>Une coupe verticale telle qu’on la dessine : la première ligne est en haut, et la première colonne à l’ouest.</translation></message>
<message><source>North-south section</source>
    <translation>Coupe nord-sud</translation></message>
<message><source>A vertical section as it is drawn: the top row is up, and the first column is north.</source>
    <translation>Une coupe verticale telle qu’on la dessine : la première ligne est en haut, et la première colonne au nord.</translation></message>
<message><source>Columns</source>
    <translation>Colonnes</translation></message>
<message><source>By default as many as the images have, up to 250.</source>
    <translation>Par défaut autant qu’en ont les images, jusqu’à 250.</translation></message>
<message><source>Rows</source>
    <translation>Lignes</translation></message>
<message><source>Layers</source>
    <translation>Niveaux</translation></message>
<message><source>By default as many as the sections have rows, up to 100.</source>
    <translation>Par défaut autant que les coupes ont de lignes, jusqu’à 100.</translation></message>
<message><source>The height of a row of the sections, if they are not georeferenced. With it and a georeferenced plan, the result keeps its size on the ground in a simulation; without, it maps cell to cell.</source>
    <translation>La hauteur d’une ligne des coupes, si elles ne sont pas géoréférencées. Avec elle et un plan géoréférencé, le résultat garde sa taille sur le terrain dans une simulation ; sinon, il est repris cellule pour cellule.</translation></message>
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
<message><source>A GeoTIFF with one band a layer, from the bottom up.</source>
    <translation>Un GeoTIFF avec une bande par niveau, de bas en haut.</translation></message>
<message><source>Capture zone and travel times</source>
    <translation>Zone de capture et temps de transfert</translation></message>
<message><source>Map where a well's water comes from, and tell where and how soon a spill arrives.</source>
    <translation>Cartographier d'où vient l'eau d'un puits, et dire où et quand un déversement arrive.</translation></message>
<message><source>Use it on the folder that exportmodflow wrote, from boundaries or from your own model. It follows particles through each realization's steady flow, with the particle model of MODFLOW 6.</source>
    <translation>Utilisez-le sur le dossier écrit par exportmodflow, à partir de conditions aux limites ou de votre modèle. Il suit des particules dans l'écoulement permanent de chaque réalisation, avec le modèle de particules de MODFLOW 6.</translation></message>
<message><source>For wells, it maps the probability that the water under each cell drains to them, within a time or ever. For a spill, it gives the chance of reaching each well or river, the travel times, and the paths.</source>
    <translation>Pour des puits, il cartographie la probabilité que l'eau sous chaque cellule s'y écoule, dans un délai ou sans limite. Pour un déversement, il donne la probabilité d'atteindre chaque puits ou rivière, les temps de transfert et les trajectoires.</translation></message>
<message><source>Particles move with the water: nothing spreads, slows or decays on the way.</source>
    <translation>Les particules se déplacent avec l'eau : rien ne se disperse, n'est retardé ni ne se dégrade en chemin.</translation></message>
<message><source>particle</source>
    <translation>particule</translation></message>
<message><source>tracking</source>
    <translation>traçage</translation></message>
<message><source>pathline</source>
    <translation>trajectoire</translation></message>
<message><source>wellhead</source>
    <translation>captage</translation></message>
<message><source>protection</source>
    <translation>protection</translation></message>
<message><source>spill</source>
    <translation>déversement</translation></message>
<message><source>contamination</source>
    <translation>contamination</translation></message>
<message><source>well</source>
    <translation>puits</translation></message>
<message><source>Simulations</source>
    <translation>Simulations</translation></message>
<message><source>The folder that exportmodflow wrote.</source>
    <translation>Le dossier écrit par exportmodflow.</translation></message>
<message><source>Wells</source>
    <translation>Puits</translation></message>
<message><source>The wells of the model whose zone is wanted; all that pump if left out. A line or a polygon stands for every outlet in it, such as a reach of a river.</source>
    <translation>Les puits du modèle dont on veut la zone ; par défaut, tous ceux qui pompent. Une ligne ou un polygone représente tous les exutoires qu'il contient, comme un tronçon de rivière.</translation></message>
<message><source>Time</source>
    <translation>Durée</translation></message>
<message><source>How long particles travel, such as 50 days or 10 years. Without it there is no limit.</source>
    <translation>La durée du trajet des particules, par exemple 50 jours ou 10 ans. Sans elle, il n'y a pas de limite.</translation></message>
<message><source>Unit of time</source>
    <translation>Unité de temps</translation></message>
<message><source>The unit of the time, and of the travel times. With auto, the model's.</source>
    <translation>L'unité de la durée et des temps de transfert. Avec auto, celle du modèle.</translation></message>
<message><source>seconds</source>
    <translation>secondes</translation></message>
<message><source>minutes</source>
    <translation>minutes</translation></message>
<message><source>hours</source>
    <translation>heures</translation></message>
<message><source>days</source>
    <translation>jours</translation></message>
<message><source>years</source>
    <translation>années</translation></message>
<message><source>Spills</source>
    <translation>Déversements</translation></message>
<message><source>Points, lines or polygons. Each feature is one spill, which starts at its Z, or else at the water table.</source>
    <translation>Des points, lignes ou polygones. Chaque entité est un déversement, qui part de son Z, sinon de la surface de la nappe.</translation></message>
<message><source>The effective porosity of all cells, instead of the one that was exported.</source>
    <translation>La porosité efficace de toutes les cellules, au lieu de celle qui a été exportée.</translation></message>
<message><source>Depths at which particles start</source>
    <translation>Profondeurs de départ des particules</translation></message>
<message><source>At all depths, or only at the top of the water, which gives the ground whose recharge reaches a well. With auto, a zone takes all depths, and a spill its Z or else the top.</source>
    <translation>À toutes les profondeurs, ou seulement à la surface de la nappe, ce qui donne l'aire dont la recharge atteint un puits. Avec auto, une zone prend toutes les profondeurs, et un déversement son Z, sinon la surface.</translation></message>
<message><source>all</source>
    <translation>tous</translation></message>
<message><source>top</source>
    <translation>toit</translation></message>
<message><source>Probabilities of the outlines</source>
    <translation>Probabilités des contours</translation></message>
<message><source>Numbers from 0 to 1, parted by commas.</source>
    <translation>Des nombres de 0 à 1, séparés par des virgules.</translation></message>
<message><source>Stress period</source>
    <translation>Période de contrainte</translation></message>
<message><source>For your model: the period whose last flow the particles follow, from 1. The last if left out.</source>
    <translation>Pour votre modèle : la période, à partir de 1, dont les particules suivent le dernier écoulement. Par défaut, la dernière.</translation></message>
<message><source>MODFLOW 6 program</source>
    <translation>Programme MODFLOW 6</translation></message>
<message><source>The program mf6, if the set-up did not install it and it is not on the path.</source>
    <translation>Le programme mf6, si l'installation ne l'a pas fourni et qu'il n'est pas dans le PATH.</translation></message>
<message><source>How many runs of MODFLOW go side by side; as many as there are processors if left out.</source>
    <translation>Le nombre d'exécutions simultanées de MODFLOW ; par défaut, autant que de processeurs.</translation></message>
<message><source>Dask scheduler</source>
    <translation>Ordonnanceur Dask</translation></message>
<message><source>The address of a Dask cluster that you trust, as tcp://host:8786, to run MODFLOW there. Its workers need mf6.</source>
    <translation>L'adresse d'une grappe Dask de confiance, sous la forme tcp://hôte:8786, pour y exécuter MODFLOW. Ses nœuds doivent avoir mf6.</translation></message>
<message><source>Probability of capture</source>
    <translation>Probabilité de capture</translation></message>
<message><source>A map of the probability that water under each cell, at some depth, drains to the wells. With spills and no wells, of the probability that a spill passes under it.</source>
    <translation>Une carte de la probabilité que l'eau sous chaque cellule, à une profondeur au moins, s'écoule vers les puits. Avec des déversements et sans puits, de la probabilité qu'un déversement passe dessous.</translation></message>
<message><source>Outlines of the zone</source>
    <translation>Contours de la zone</translation></message>
<message><source>A polygon for each of the probabilities, around the cells that have it or more.</source>
    <translation>Un polygone par probabilité, autour des cellules qui l'atteignent.</translation></message>
<message><source>Probability of capture in 3-D</source>
    <translation>Probabilité de capture en 3D</translation></message>
<message><source>That probability for each cell of the realizations, which section and slice cut.</source>
    <translation>Cette probabilité pour chaque cellule des réalisations, que section et slice découpent.</translation></message>
<message><source>Travel times</source>
    <translation>Temps de transfert</translation></message>
<message><source>For each spill and each well, river or other outlet: the probability of reaching it, and the P10, P50 and P90 of the time to the first arrival.</source>
    <translation>Pour chaque déversement et chaque puits, rivière ou autre exutoire : la probabilité de l'atteindre, et les P10, P50 et P90 du temps de première arrivée.</translation></message>
<message><source>Paths</source>
    <translation>Chemins</translation></message>
<message><source>A line with Z for each particle of the spills in each realization, with where it ends, and when.</source>
    <translation>Une ligne avec Z par particule des déversements et par réalisation, avec le lieu et le moment de son arrivée.</translation></message>
<message><source>Realizations that were solved</source>
    <translation>Réalisations résolues</translation></message>
<message><source>Median area of the zone</source>
    <translation>Aire médiane de la zone</translation></message>
<message><source>Probability of connection</source>
    <translation>Probabilité de connexion</translation></message>
<message><source>Map the probability that each cell is joined to a well, a river or an area through chosen classes.</source>
    <translation>Cartographie la probabilité que chaque cellule soit reliée à un puits, une rivière ou une zone par les classes choisies.</translation></message>
<message><source>Use it to ask where a spill could spread, or what a well could draw from, through sand and gravel. In each realization, a cell is joined if a path leads to it from the source through cells of the chosen classes that share a face, in the layers that the stack was simulated in. The map is the share of the realizations in which it is.</source>
    <translation>Utilisez-le pour savoir où un déversement pourrait se propager, ou ce qu'un puits pourrait solliciter, à travers sables et graviers. Dans chaque réalisation, une cellule est connectée si un chemin y mène depuis la source par des cellules des classes choisies qui partagent une face, dans les couches où la pile a été simulée. La carte donne la part des réalisations où elle l'est.</translation></message>
<message><source>In 3-D, a source without Z reaches through all layers, like a fully screened well. A source with Z takes only the cells that it passes through: give a well's screen as a line from its top to its bottom.</source>
    <translation>En 3D, une source sans Z traverse tous les niveaux, comme un puits crépiné sur toute sa hauteur. Une source avec Z ne prend que les cellules qu’elle traverse : donnez la crépine d’un puits comme une ligne de son sommet à sa base.</translation></message>
<message><source>connectivity</source>
    <translation>connectivité</translation></message>
<message><source>geobody</source>
    <translation>corps géologique</translation></message>
<message><source>pathway</source>
    <translation>voie de transfert</translation></message>
<message><source>probability</source>
    <translation>probabilité</translation></message>
<message><source>aquifer</source>
    <translation>aquifère</translation></message>
<message><source>vulnerability</source>
    <translation>vulnérabilité</translation></message>
<message><source>Realizations</source>
    <translation>Réalisations</translation></message>
<message><source>A stack of realizations, in 2-D or 3-D.</source>
    <translation>Une pile de réalisations, en 2D ou en 3D.</translation></message>
<message><source>Source</source>
    <translation>Source</translation></message>
<message><source>Points, lines or polygons, such as wells, a river or a landfill. All of them together are the source.</source>
    <translation>Des points, des lignes ou des polygones, comme des puits, une rivière ou une décharge. Ensemble, ils forment la source.</translation></message>
<message><source>Permeable classes</source>
    <translation>Classes perméables</translation></message>
<message><source>The classes that conduct, by code or name and parted by commas, such as 1,2 or sand, gravel.</source>
    <translation>Les classes conductrices, par code ou par nom et séparées par des virgules, par exemple 1,2 ou sable, gravier.</translation></message>
<message><source>Threshold</source>
    <translation>Seuil</translation></message>
<message><source>For continuous values, instead of classes: cells above this value conduct.</source>
    <translation>Pour des valeurs continues, au lieu des classes : les cellules au-dessus de cette valeur sont conductrices.</translation></message>
<message><source>Layers that the source reaches</source>
    <translation>Niveaux atteints par la source</translation></message>
<message><source>In 3-D: all layers, only the top cell, as a river or a spill does, or the cells at its Z. With auto, a source with Z takes the cells at its Z, and any other all layers.</source>
    <translation>En 3D : tous les niveaux, la seule cellule du haut, comme pour une rivière ou un déversement, ou les cellules à son Z. Avec auto, une source avec Z prend les cellules à son Z, et toute autre tous les niveaux.</translation></message>
<message><source>z</source>
    <translation>z</translation></message>
<message><source>Top surface</source>
    <translation>Surface du toit</translation></message>
<message><source>A raster of the ground's elevation, for a 2-D stack or one that does not hold its surfaces.</source>
    <translation>Un raster de l'altitude du sol, pour une pile 2D ou qui ne contient pas ses surfaces.</translation></message>
<message><source>Bottom surface</source>
    <translation>Surface de la base</translation></message>
<message><source>A raster of the elevation of the aquifer's base, likewise.</source>
    <translation>Un raster de l'altitude du mur de l'aquifère, de même.</translation></message>
<message><source>Layering</source>
    <translation>Stratification</translation></message>
<message><source>The layers along which cells join. With auto, those that the stack was simulated in; but proportional ones where flat layers would cut an aquifer between surfaces apart.</source>
    <translation>Les couches le long desquelles les cellules se connectent. Avec auto, celles où la pile a été simulée ; mais des couches proportionnelles si des couches horizontales morcelaient un aquifère compris entre des surfaces.</translation></message>
<message><source>flat</source>
    <translation>horizontale</translation></message>
<message><source>bottom</source>
    <translation>base</translation></message>
<message><source>proportional</source>
    <translation>proportionnelle</translation></message>
<message><source>A GeoTIFF of probabilities. In 3-D it has one band a layer, from the bottom up, and section and slice cut it.</source>
    <translation>Un GeoTIFF de probabilités. En 3D, il a une bande par niveau, de bas en haut, et section et slice peuvent le couper.</translation></message>
<message><source>Mean share of the cells that are joined</source>
    <translation>Part moyenne des cellules reliées</translation></message>
<message><source>Cross-validate images and methods</source>
    <translation>Validation croisée des images et des méthodes</translation></message>
<message><source>Test how well simulation predicts data that it has not seen, beside kriging and simpler rivals.</source>
    <translation>Teste la prédiction, par la simulation, de données qu’elle n’a pas vues, face au krigeage et à des rivaux plus simples.</translation></message>
<message><source>Use it before you rely on a probability map, and to choose among training images and methods. It hides each fold of the hard data in turn, simulates, and scores what the realizations say of the hidden data. A borehole is hidden whole.</source>
    <translation>Utilisez-le avant de vous fier à une carte de probabilité, et pour choisir parmi des images d’entraînement et des méthodes. Il masque tour à tour chaque pli des données de conditionnement, simule, et note ce que les réalisations disent des données masquées. Un forage est masqué en entier.</translation></message>
<message><source>The report says which choice predicts best, whether it beats kriging, and whether its 80% means 80%. Give it the inputs of the simulation that you plan. To see whether a trend or soft data help, run it with and without them, with the same seed.</source>
    <translation>Le rapport indique quel choix prédit le mieux, s’il fait mieux que le krigeage, et si ses 80 % valent bien 80 %. Donnez-lui les entrées de la simulation prévue. Pour voir si une tendance ou des données probabilistes sont utiles, lancez-le avec et sans elles, avec la même graine.</translation></message>
<message><source>cross-validation</source>
    <translation>validation croisée</translation></message>
<message><source>k-fold</source>
    <translation>k plis</translation></message>
<message><source>Brier</source>
    <translation>Brier</translation></message>
<message><source>calibration</source>
    <translation>calibration</translation></message>
<message><source>reliability</source>
    <translation>fiabilité</translation></message>
<message><source>kriging</source>
    <translation>krigeage</translation></message>
<message><source>compare</source>
    <translation>comparer</translation></message>
<message><source>The image to test. Without one, an image is fitted to the data. That, like one from Fit a training image to the data, is fitted again in each fold.</source>
    <translation>L’image à tester. À défaut, une image est ajustée aux données. Comme celle d’Ajuster une image d’entraînement aux données, elle est réajustée dans chaque pli.</translation></message>
<message><source>Other training images</source>
    <translation>Autres images d’entraînement</translation></message>
<message><source>Further images to compare with the first, of the same classes or unit. With zones they are instead the images of zones 1, 2 and so on.</source>
    <translation>D’autres images à comparer à la première, de mêmes classes ou de même unité. Avec des zones, ce sont plutôt les images des zones 1, 2, etc.</translation></message>
<message><source>Methods</source>
    <translation>Méthodes</translation></message>
<message><source>The simulation methods to compare, at their default settings. Each is tried with each image.</source>
    <translation>Les méthodes de simulation à comparer, avec leurs réglages par défaut. Chacune est essayée avec chaque image.</translation></message>
<message><source>quilt</source>
    <translation>quilt</translation></message>
<message><source>fpsim</source>
    <translation>fpsim</translation></message>
<message><source>gosim</source>
    <translation>gosim</translation></message>
<message><source>varmax</source>
    <translation>varmax</translation></message>
<message><source>directsampling</source>
    <translation>directsampling</translation></message>
<message><source>Band number, or 'layers'</source>
    <translation>Numéro de bande, ou « layers »</translation></message>
<message><source>For an image with several bands: the number of the band to use, or 'layers' if the bands are the layers of a 3-D image, from the bottom up. Rasters that Terraquilt wrote need neither. Quilting and direct sampling also take 'variables', to simulate the bands together, such as facies and porosity.</source>
    <translation>Pour une image à plusieurs bandes : le numéro de la bande à utiliser, ou « layers » si les bandes sont les niveaux d’une image 3D, de bas en haut. Les rasters écrits par Terraquilt n’en ont pas besoin. L’assemblage et l’échantillonnage direct acceptent aussi « variables », pour simuler les bandes ensemble, par exemple faciès et porosité.</translation></message>
<message><source>Hard data</source>
    <translation>Données de conditionnement</translation></message>
<message><source>Points, or the lines that Import boreholes writes, where the value is known. They are reprojected to the grid. The command also reads CSV, Excel and GSLIB tables.</source>
    <translation>Des points, ou les lignes écrites par « Importer des forages », où la valeur est connue. Ils sont reprojetés sur la grille. La commande lit aussi les tables CSV, Excel et GSLIB.</translation></message>
<message><source>Class names table</source>
    <translation>Table des noms de classes</translation></message>
<message><source>A table with a name and a code in each row, for hard data that give their classes as text, such as sand or clay. The output keeps the names.</source>
    <translation>Une table avec un nom et un code par ligne, pour des données dont les classes sont du texte, comme sable ou argile. La sortie garde les noms.</translation></message>
<message><source>Measurement error</source>
    <translation>Erreur de mesure</translation></message>
<message><source>The standard deviation of the error in continuous hard data, in their unit. Without it, the data are honoured exactly. With local proportions of classes, 0 takes noisy logs as exact.</source>
    <translation>L’écart type de l’erreur des données de conditionnement continues, dans leur unité. À défaut, les données sont respectées exactement. Avec des proportions locales de classes, 0 tient pour exacts les logs bruités.</translation></message>
<message><source>Lower bound field</source>
    <translation>Champ de la borne inférieure</translation></message>
<message><source>For continuous values: the field of the hard data that a value is known to lie above, in rows that have no value.</source>
    <translation>Pour des valeurs continues : le champ des données dures au-dessus duquel on sait que la valeur se trouve, dans les lignes sans valeur.</translation></message>
<message><source>Upper bound field</source>
    <translation>Champ de la borne supérieure</translation></message>
<message><source>For continuous values: the field of the hard data that a value is known to lie below, such as a detection limit, or the end of a hole that stopped short of a surface.</source>
    <translation>Pour des valeurs continues : le champ des données dures au-dessous duquel on sait que la valeur se trouve, comme une limite de détection, ou le fond d'un forage arrêté avant une surface.</translation></message>
<message><source>Lower bound</source>
    <translation>Borne inférieure</translation></message>
<message><source>For continuous values: a number or a raster that they lie above. Nodata is no bound.</source>
    <translation>Pour des valeurs continues : un nombre ou un raster au-dessus duquel elles se trouvent. Nodata signifie aucune borne.</translation></message>
<message><source>Upper bound</source>
    <translation>Borne supérieure</translation></message>
<message><source>For continuous values: a number or a raster that they lie below, such as the ground above a water table. Nodata is no bound.</source>
    <translation>Pour des valeurs continues : un nombre ou un raster au-dessous duquel elles se trouvent, comme le sol au-dessus d'une nappe. Nodata signifie aucune borne.</translation></message>
<message><source>Polygons of the study area. Cells outside them are nodata. With no extent they also give the grid, unless most of their area lies on the training image, whose grid is then kept.</source>
    <translation>Les polygones de la zone d’étude. Les cellules en dehors sont sans données. Sans emprise, ils donnent aussi la grille, sauf si la plus grande part de leur surface est sur l’image d’entraînement, dont la grille est alors gardée.</translation></message>
<message><source>Take the grid from</source>
    <translation>Prendre la grille de</translation></message>
<message><source>A raster whose extent, cells and CRS the output takes, and its layers if Terraquilt wrote it. Without it, the extent or the study area gives the grid, or else the training image.</source>
    <translation>Un raster dont la sortie prend l’emprise, les cellules et le SCR, ainsi que les niveaux s’il a été écrit par Terraquilt. À défaut, la grille vient de l’emprise ou de la zone d’étude, ou sinon de l’image d’entraînement.</translation></message>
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
<message><source>For a 3-D grid: the elevation of the bottom of the lowest layer. Without it, a simulation takes its z range from the surfaces or the borehole lines, if it has any.</source>
    <translation>Pour une grille 3D : l’altitude de la base du niveau le plus bas. À défaut, une simulation tire son étendue verticale des surfaces ou des lignes de forage, si elle en a.</translation></message>
<message><source>For a 3-D grid: the thickness of each layer, in the unit of the elevations.</source>
    <translation>Pour une grille 3D : l’épaisseur de chaque niveau, dans l’unité des altitudes.</translation></message>
<message><source>Study area as a raster</source>
    <translation>Zone d’étude en raster</translation></message>
<message><source>A raster on any grid. Cells where it is 0 or nodata are nodata.</source>
    <translation>Un raster sur une grille quelconque. Les cellules où il vaut 0 ou nodata sont en nodata.</translation></message>
<message><source>For a 3-D grid: a raster of elevations, such as a DEM. Cells whose centres lie above it are nodata. A stack gives each realization its own.</source>
    <translation>Pour une grille 3D : un raster d’altitudes, comme un MNT. Les cellules dont le centre est au-dessus sont en nodata. Une pile donne à chaque réalisation le sien.</translation></message>
<message><source>For a 3-D grid: a raster of elevations, such as the top of the bedrock. Cells whose centres lie below it are nodata. A stack gives each realization its own.</source>
    <translation>Pour une grille 3D : un raster d’altitudes, comme le toit du substratum. Les cellules dont le centre est en dessous sont en nodata. Une pile donne à chaque réalisation le sien.</translation></message>
<message><source>How the beds lie: flat, parallel to the top or to the bottom surface, or stretched between the two in proportion. The output is always a box of flat layers.</source>
    <translation>La disposition des couches : horizontales, parallèles au toit ou à la base, ou étirées proportionnellement entre les deux. La sortie est toujours un bloc de niveaux horizontaux.</translation></message>
<message><source>A stack from Simulate units and bedrock. It gives the grid, and each of its realizations is filled unit by unit. By default the last unit is uniform, and the others take the training image, or without that an image fitted to their own data.</source>
    <translation>Une pile issue de Simuler les unités et le substratum. Elle donne la grille, et chacune de ses réalisations est remplie unité par unité. Par défaut, la dernière unité est uniforme, et les autres prennent l’image d’entraînement ou, sans elle, une image ajustée à leurs propres données.</translation></message>
<message><source>Images of the units</source>
    <translation>Images des unités</translation></message>
<message><source>The training image of each unit that has its own, the youngest first.</source>
    <translation>L’image d’entraînement de chaque unité qui a la sienne, la plus récente en premier.</translation></message>
<message><source>Fill of each unit</source>
    <translation>Remplissage de chaque unité</translation></message>
<message><source>A word for each unit, the youngest first and parted by commas: image (the next of the units' images), main (the training image), fit, uniform, empty (nodata), auto, or the class to fill it with.</source>
    <translation>Un mot par unité, la plus récente en premier, séparés par des virgules : image (la suivante des images des unités), main (l’image d’entraînement), fit (ajustée), uniform, empty (nodata), auto, ou la classe dont la remplir.</translation></message>
<message><source>Layering of each unit</source>
    <translation>Stratification de chaque unité</translation></message>
<message><source>A word for each unit, the youngest first and parted by commas: flat, top, bottom or proportional. Without it, the layering holds for all.</source>
    <translation>Un mot par unité, la plus récente en premier, séparés par des virgules : flat, top, bottom ou proportional. Sans cela, la stratification vaut pour toutes.</translation></message>
<message><source>Realizations for each fold</source>
    <translation>Réalisations par pli</translation></message>
<message><source>How many fields to make for each fold, image and method.</source>
    <translation>Le nombre de champs à produire pour chaque pli, image et méthode.</translation></message>
<message><source>The address of a Dask cluster that you trust, as tcp://host:8786, to make the realizations there. The result is the same as on this machine.</source>
    <translation>L’adresse d’une grappe Dask de confiance, sous la forme tcp://hôte:8786, pour y calculer les réalisations. Le résultat est le même que sur cette machine.</translation></message>
<message><source>Auxiliary rasters (trend, DEM, geophysics)</source>
    <translation>Rasters auxiliaires (tendance, MNT, géophysique)</translation></message>
<message><source>Rasters that tell which part of the training image a place resembles, on any grid and in any CRS. Each needs a partner over the training image, given or derived.</source>
    <translation>Des rasters qui indiquent à quelle partie de l’image d’entraînement ressemble chaque lieu, sur une grille et dans un SCR quelconques. Chacun a besoin d’un homologue sur l’image d’entraînement, fourni ou déduit.</translation></message>
<message><source>Their partners over the training image</source>
    <translation>Leurs homologues sur l’image d’entraînement</translation></message>
<message><source>The same variables over the training image, in the same order. With zones, those over each other image may follow.</source>
    <translation>Les mêmes variables sur l’image d’entraînement, dans le même ordre. Avec des zones, celles de chaque autre image peuvent suivre.</translation></message>
<message><source>Derive missing partners</source>
    <translation>Déduire les homologues manquants</translation></message>
<message><source>What to pair with an auxiliary raster that has no partner: the smoothed image, for geophysics or a coarse map to downscale, or the position in the image, for a trend. With eastward, high values take the image's east.</source>
    <translation>Ce qu’il faut associer à un raster auxiliaire sans homologue : l’image lissée, pour de la géophysique ou une carte grossière à affiner, ou la position dans l’image, pour une tendance. Avec « vers l’est », les fortes valeurs prennent l’est de l’image.</translation></message>
<message><source>no</source>
    <translation>non</translation></message>
<message><source>smoothed</source>
    <translation>image lissée</translation></message>
<message><source>eastward</source>
    <translation>vers l’est</translation></message>
<message><source>westward</source>
    <translation>vers l’ouest</translation></message>
<message><source>northward</source>
    <translation>vers le nord</translation></message>
<message><source>southward</source>
    <translation>vers le sud</translation></message>
<message><source>upward</source>
    <translation>vers le haut</translation></message>
<message><source>downward</source>
    <translation>vers le bas</translation></message>
<message><source>Match the partners by</source>
    <translation>Apparier les homologues par</translation></message>
<message><source>By value, an auxiliary raster and its partner must have one unit. By rank, the lowest tenth of one stands for the lowest tenth of the other, and so on. By class, they are maps of codes, such as geological units. With auto, up to 16 whole numbers are classes, ranks are used if the ranges differ, and the log says which.</source>
    <translation>Par valeur, un raster auxiliaire et son homologue doivent avoir la même unité. Par rang, le dixième le plus bas de l’un correspond au dixième le plus bas de l’autre, et ainsi de suite. Par classe, ce sont des cartes de codes, comme des unités géologiques. Avec auto, jusqu’à 16 nombres entiers sont des classes, les rangs sont utilisés si les étendues diffèrent, et le journal indique le choix retenu.</translation></message>
<message><source>value</source>
    <translation>valeur</translation></message>
<message><source>rank</source>
    <translation>rang</translation></message>
<message><source>class</source>
    <translation>classe</translation></message>
<message><source>Weight of the auxiliary rasters</source>
    <translation>Poids des rasters auxiliaires</translation></message>
<message><source>How much each counts beside the simulated variable; 1 if left out. More follows them more closely, and leaves fewer patterns to choose from.</source>
    <translation>Le poids de chacun face à la variable simulée ; 1 par défaut. Plus il est grand, mieux ils sont suivis, et moins il reste de motifs au choix.</translation></message>
<message><source>Soft data (probabilities)</source>
    <translation>Données probabilistes</translation></message>
<message><source>A raster of probabilities or percentages, on any grid and with holes: a band a class, as Summarize writes them, or one band for the soft class. It may also be points, as below.</source>
    <translation>Un raster de probabilités ou de pourcentages, sur une grille quelconque et même lacunaire : une bande par classe, comme les écrit « Résumer des réalisations », ou une seule bande pour la classe indiquée. Ce peut aussi être des points, comme ci-dessous.</translation></message>
<message><source>Soft data at points</source>
    <translation>Données probabilistes ponctuelles</translation></message>
<message><source>Points or borehole intervals, such as doubtful wells, with the probability of the soft class; or with a field for each class, such as p_sand; or with the fields class and confidence. They inform their surroundings, as far as the training image's structures reach.</source>
    <translation>Des points ou des intervalles de forage, comme des puits douteux, avec la probabilité de la classe indiquée ; ou avec un champ par classe, comme p_sable ; ou avec les champs class et confidence. Ils renseignent leurs environs, aussi loin que portent les structures de l’image d’entraînement.</translation></message>
<message><source>Probability field</source>
    <translation>Champ de la probabilité</translation></message>
<message><source>The field of the soft points with the probability. It may be left out where only one field can be meant.</source>
    <translation>Le champ des points probabilistes qui porte la probabilité. Il peut être omis si un seul champ convient.</translation></message>
<message><source>Soft class</source>
    <translation>Classe des données probabilistes</translation></message>
<message><source>The code or name of the class whose probability the soft data give. The other classes share the rest as in the training image. For a raster of several bands, list a class for each, such as 1,3. It also names the class of a raster of proportions with one band.</source>
    <translation>Le code ou le nom de la classe dont les données probabilistes donnent la probabilité. Les autres classes se partagent le reste comme dans l’image d’entraînement. Pour un raster à plusieurs bandes, donnez une classe par bande, par exemple 1,3. Il désigne aussi la classe d’un raster de proportions à une bande.</translation></message>
<message><source>Target proportions</source>
    <translation>Proportions visées</translation></message>
<message><source>The shares of the classes, if not the training image's: a text such as 1=0.3,2=0.1 or sand=30%; a raster with a band a class; a table with the column z and a column a class; the word boreholes, for the hard data's shares by elevation; or the word local, for shares that follow the hard data in plan and with depth, and allow for noisy logs. For continuous values, local gives the local mean. Classes that are left out share the rest.</source>
    <translation>Les parts des classes, si elles diffèrent de celles de l’image d’entraînement : un texte tel que 1=0.3,2=0.1 ou sand=30% ; un raster avec une bande par classe ; une table avec la colonne z et une colonne par classe ; le mot boreholes, pour les parts des données de conditionnement selon l’altitude ; ou le mot local, pour des parts qui suivent les données de conditionnement en plan et en profondeur, et tiennent compte des logs bruités. Pour des valeurs continues, local donne la moyenne locale. Les classes omises se partagent le reste.</translation></message>
<message><source>Rotation (degrees clockwise)</source>
    <translation>Rotation (degrés, sens horaire)</translation></message>
<message><source>Turns the training image's patterns clockwise, seen from above: a number, or a raster such as Make a direction field writes.</source>
    <translation>Tourne les motifs de l’image d’entraînement dans le sens horaire, vus de dessus : un nombre, ou un raster comme en écrit « Créer un champ de directions ».</translation></message>
<message><source>Scaling</source>
    <translation>Facteur d’échelle</translation></message>
<message><source>Enlarges the training image's patterns in plan: a number or a raster. 2 doubles their size, and 0.5 halves it.</source>
    <translation>Agrandit en plan les motifs de l’image d’entraînement : un nombre ou un raster. 2 double leur taille, et 0,5 la divise par deux.</translation></message>
<message><source>Zones</source>
    <translation>Zones</translation></message>
<message><source>Polygons, or a raster of zone numbers, that say where each image holds. Cells in no zone take the training image.</source>
    <translation>Des polygones, ou un raster de numéros de zone, qui indiquent où vaut chaque image. Les cellules hors de toute zone prennent l’image d’entraînement.</translation></message>
<message><source>Zone field</source>
    <translation>Champ de la zone</translation></message>
<message><source>The field of the polygons with the zone's number. Without it, a field called zone is used; if there is none, and one other image, all polygons take that.</source>
    <translation>Le champ des polygones qui porte le numéro de la zone. À défaut, un champ nommé zone est utilisé ; s’il n’y en a pas et qu’il n’y a qu’une autre image, tous les polygones la prennent.</translation></message>
<message><source>Value fields of joint variables</source>
    <translation>Champs des valeurs des variables conjointes</translation></message>
<message><source>With the bands as variables: the field of the hard data for each band, in order, such as facies,,porosity where the second has no data. Without it, the value field is the first band's, and a field named as a band is that band's.</source>
    <translation>Avec les bandes comme variables : le champ des données de conditionnement pour chaque bande, dans l’ordre, par exemple facies,,porosite si la deuxième n’a pas de données. À défaut, le champ des valeurs est celui de la première bande, et un champ qui porte le nom d’une bande est celui de cette bande.</translation></message>
<message><source>Types of joint variables</source>
    <translation>Types des variables conjointes</translation></message>
<message><source>With the bands as variables: the type of each band, in order, such as categorical,continuous,auto. Without it, the variable type holds for all.</source>
    <translation>Avec les bandes comme variables : le type de chaque bande, dans l’ordre, par exemple categorical,continuous,auto. À défaut, le type de variable vaut pour toutes.</translation></message>
<message><source>Number of folds</source>
    <translation>Nombre de plis</translation></message>
<message><source>Into how many parts the data are split. More hide fewer data at a time, and take longer.</source>
    <translation>Le nombre de parties entre lesquelles les données sont réparties. Plus il est grand, moins de données sont masquées à la fois, et plus le calcul est long.</translation></message>
<message><source>Folds are</source>
    <translation>Type de plis</translation></message>
<message><source>random folds each get their share of every class, and test predictions between the data. blocks are compact parts of the area: they test predictions far from any datum, and suit clustered data.</source>
    <translation>Des plis aléatoires reçoivent chacun leur part de chaque classe, et testent les prédictions entre les données. Les blocs sont des parties compactes de la zone : ils testent les prédictions loin de toute donnée, et conviennent aux données groupées.</translation></message>
<message><source>random</source>
    <translation>aléatoires</translation></message>
<message><source>blocks</source>
    <translation>blocs</translation></message>
<message><source>Fold field</source>
    <translation>Champ du pli</translation></message>
<message><source>A field that gives each datum's fold, in place of drawn ones. Data with an empty cell are never hidden.</source>
    <translation>Un champ qui donne le pli de chaque donnée, au lieu de plis tirés au sort. Les données dont la case est vide ne sont jamais masquées.</translation></message>
<message><source>Cross-validation report</source>
    <translation>Rapport de validation croisée</translation></message>
<message><source>One HTML page with the verdict, the scores, a reliability diagram and a map of the surprises.</source>
    <translation>Une page HTML avec le verdict, les scores, un diagramme de fiabilité et une carte des surprises.</translation></message>
<message><source>Scores</source>
    <translation>Scores</translation></message>
<message><source>A table with a row for each image and method, the best first, and for the baselines: kriging, a constant, the nearest hole and the local shares. Lower scores are better.</source>
    <translation>Une table avec une ligne par image et méthode, la meilleure en tête, et pour les références : le krigeage, une constante, le forage le plus proche et les parts locales. Plus le score est bas, meilleur il est.</translation></message>
<message><source>Predictions</source>
    <translation>Prédictions</translation></message>
<message><source>A point for each datum, with what the best choice predicted while it was hidden, and its score.</source>
    <translation>Un point par donnée, avec ce que le meilleur choix a prédit quand elle était masquée, et son score.</translation></message>
<message><source>Best training image</source>
    <translation>Meilleure image d’entraînement</translation></message>
<message><source>The image of the best choice, ready to feed to a simulation.</source>
    <translation>L’image du meilleur choix, prête à alimenter une simulation.</translation></message>
<message><source>Name of the best image</source>
    <translation>Nom de la meilleure image</translation></message>
<message><source>Best method</source>
    <translation>Meilleure méthode</translation></message>
<message><source>Score of the best choice</source>
    <translation>Score du meilleur choix</translation></message>
<message><source>Score of kriging</source>
    <translation>Score du krigeage</translation></message>
<message><source>Score of a constant</source>
    <translation>Score d’une constante</translation></message>
<message><source>Score of the nearest hole</source>
    <translation>Score du forage le plus proche</translation></message>
<message><source>Score of the local shares</source>
    <translation>Score des parts locales</translation></message>
<message><source>Verdict: good, fair, poor or unproven</source>
    <translation>Verdict : good (bon), fair (passable), poor (mauvais) ou unproven (non démontré)</translation></message>
<message><source>Make a direction field</source>
    <translation>Créer un champ de directions</translation></message>
<message><source>Turn drawn flow lines, or a DEM's downhill direction, into the rotation raster of a simulation.</source>
    <translation>Transforme des lignes d’écoulement dessinées, ou la direction de la pente d’un MNT, en raster de rotation pour une simulation.</translation></message>
<message><source>Use it where channels or other structures bend across the site, as on a fan or along a valley. Draw a few lines downstream, or give a DEM, and pass the result to a simulation as its rotation.</source>
    <translation>Utilisez-le là où des chenaux ou d’autres structures s’incurvent à travers le site, comme sur un cône ou le long d’une vallée. Dessinez quelques lignes vers l’aval, ou donnez un MNT, et passez le résultat à une simulation comme rotation.</translation></message>
<message><source>The result is the angle from the training image's own direction to that of the field. So give the image, or its direction; otherwise its patterns are taken to run towards the north.</source>
    <translation>Le résultat est l’angle entre la direction propre de l’image d’entraînement et celle du champ. Donnez donc l’image, ou sa direction ; sinon ses motifs sont supposés aller vers le nord.</translation></message>
<message><source>rotation</source>
    <translation>rotation</translation></message>
<message><source>azimuth</source>
    <translation>azimut</translation></message>
<message><source>orientation</source>
    <translation>orientation</translation></message>
<message><source>flow lines</source>
    <translation>lignes d’écoulement</translation></message>
<message><source>anisotropy</source>
    <translation>anisotropie</translation></message>
<message><source>fan</source>
    <translation>cône alluvial</translation></message>
<message><source>aspect</source>
    <translation>exposition</translation></message>
<message><source>non-stationary</source>
    <translation>non stationnaire</translation></message>
<message><source>Flow lines</source>
    <translation>Lignes d’écoulement</translation></message>
<message><source>Lines along which the patterns should run, drawn downstream. Between them, the direction changes evenly.</source>
    <translation>Les lignes que les motifs doivent suivre, dessinées vers l’aval. Entre elles, la direction varie régulièrement.</translation></message>
<message><source>DEM</source>
    <translation>MNT</translation></message>
<message><source>Instead of lines: elevations, whose downhill direction is taken.</source>
    <translation>Au lieu de lignes : des altitudes, dont la direction de la pente est prise.</translation></message>
<message><source>The image that will be turned. The direction of its patterns is measured, and logged.</source>
    <translation>L’image qui sera tournée. La direction de ses motifs est mesurée, et notée dans le journal.</translation></message>
<message><source>For a training image with several bands: the number of one, or 'layers' for a 3-D image.</source>
    <translation>Pour une image d’entraînement à plusieurs bandes : le numéro de l’une d’elles, ou « layers » pour une image 3D.</translation></message>
<message><source>Direction of the training image</source>
    <translation>Direction de l’image d’entraînement</translation></message>
<message><source>Where downstream is in the training image, in degrees clockwise from its north: 90 for channels that flow from left to right. It overrules the measured direction.</source>
    <translation>La direction de l’aval dans l’image d’entraînement, en degrés dans le sens horaire depuis son nord : 90 pour des chenaux qui coulent de gauche à droite. Elle prime sur la direction mesurée.</translation></message>
<message><source>Smoothing distance</source>
    <translation>Distance de lissage</translation></message>
<message><source>For a DEM: slopes are averaged over about this distance, in the unit of the output's CRS, so that small hollows do not turn the patterns. Without it, a fiftieth of the grid's longer side.</source>
    <translation>Pour un MNT : les pentes sont moyennées sur environ cette distance, dans l’unité du SCR de sortie, afin que de petits creux ne fassent pas tourner les motifs. À défaut, un cinquantième du grand côté de la grille.</translation></message>
<message><source>A raster whose extent, cells and CRS the output takes. With neither this nor an extent, the output covers the lines, or has the DEM's grid.</source>
    <translation>Un raster dont la sortie prend l’emprise, les cellules et le SCR. Sans lui ni emprise, la sortie couvre les lignes, ou a la grille du MNT.</translation></message>
<message><source>The area to cover. It should hold the grid of the simulation.</source>
    <translation>La zone à couvrir. Elle doit contenir la grille de la simulation.</translation></message>
<message><source>The side of a cell, in the unit of the output's CRS. It need not be that of the simulation. Without it, the DEM's, or a 250th of the lines' extent.</source>
    <translation>Le côté d’une cellule, dans l’unité du SCR de sortie. Il peut différer de celui de la simulation. À défaut, celui du MNT, ou un 250e de l’emprise des lignes.</translation></message>
<message><source>Rotation</source>
    <translation>Rotation</translation></message>
<message><source>A GeoTIFF of angles in degrees clockwise, from -180 to 180.</source>
    <translation>Un GeoTIFF d’angles en degrés dans le sens horaire, de -180 à 180.</translation></message>
<message><source>Simulate by direct sampling</source>
    <translation>Simuler par échantillonnage direct</translation></message>
<message><source>Make equally likely maps cell by cell, each copied from a place in the training image with like surroundings.</source>
    <translation>Produit des cartes équiprobables cellule par cellule, chacune copiée d’un endroit de l’image d’entraînement au voisinage semblable.</translation></message>
<message><source>Direct sampling visits the cells in a random order. For each, it looks in the training image for a place where the nearest known cells recur, and copies the value there. It suits sites where trends, directions or zones change over short distances. It is slower than quilting.</source>
    <translation>L’échantillonnage direct parcourt les cellules dans un ordre aléatoire. Pour chacune, il cherche dans l’image d’entraînement un endroit où se retrouvent les cellules connues les plus proches, et en copie la valeur. Il convient aux sites où les tendances, les directions ou les zones changent sur de courtes distances. Il est plus lent que l’assemblage.</translation></message>
<message><source>Only the training image is required. Hard data are honoured exactly.</source>
    <translation>Seule l’image d’entraînement est obligatoire. Les données de conditionnement sont respectées exactement.</translation></message>
<message><source>multiple-point</source>
    <translation>multipoint</translation></message>
<message><source>simulation</source>
    <translation>simulation</translation></message>
<message><source>realizations</source>
    <translation>réalisations</translation></message>
<message><source>trend</source>
    <translation>tendance</translation></message>
<message><source>soft data</source>
    <translation>données probabilistes</translation></message>
<message><source>A raster that shows the patterns to reproduce. If it is georeferenced, it is resampled to the output's cell size, so that structures keep their size on the ground; if not, it maps cell to cell. The command also takes a GSLIB or SGeMS grid. Only with units may it be left out.</source>
    <translation>Un raster qui montre les motifs à reproduire. S’il est géoréférencé, il est rééchantillonné à la taille de cellule de la sortie, afin que les structures gardent leur taille au sol ; sinon, il correspond cellule à cellule. La commande accepte aussi une grille GSLIB ou SGeMS. Il ne peut être omis qu’avec des unités.</translation></message>
<message><source>Number of realizations</source>
    <translation>Nombre de réalisations</translation></message>
<message><source>How many equally likely fields to make. A probability map needs 50 or more.</source>
    <translation>Le nombre de champs équiprobables à produire. Une carte de probabilité en demande au moins 50.</translation></message>
<message><source>Number of the first realization</source>
    <translation>Numéro de la première réalisation</translation></message>
<message><source>To extend a run, give its inputs and its seed, and start after its last realization: 51 after a run of 50. The new realizations are those that a longer run would have made. Summarize takes both stacks.</source>
    <translation>Pour prolonger une simulation, donnez ses entrées et sa graine, et commencez après sa dernière réalisation : 51 après une simulation de 50. Les nouvelles réalisations sont celles qu’une simulation plus longue aurait produites. L’outil de synthèse accepte les deux piles.</translation></message>
<message><source>Target shares</source>
    <translation>Parts visées</translation></message>
<message><source>What the run aimed at, such as the local proportions: the share of each class, laid out as in a summary. For continuous values, the mean.</source>
    <translation>Ce que la simulation visait, comme les proportions locales : la part de chaque classe, disposée comme dans un résumé. Pour des valeurs continues, la moyenne.</translation></message>
<message><source>Number of neighbours</source>
    <translation>Nombre de voisins</translation></message>
<message><source>How many of the nearest known cells are matched against the image. More keep larger structures, and take longer. Without it, the log says how many were used.</source>
    <translation>Le nombre de cellules connues les plus proches qui sont comparées à l’image. Plus il est grand, mieux les grandes structures sont conservées, et plus le calcul est long. À défaut, le journal indique le nombre utilisé.</translation></message>
<message><source>Share of the image to scan</source>
    <translation>Part de l’image à parcourir</translation></message>
<message><source>The largest share of the training image that is searched for one cell, from 0.001 to 1. A small share is faster, and gives rougher patterns. Without it, the search is long for the first cells and short for the last.</source>
    <translation>La plus grande part de l’image d’entraînement explorée pour une cellule, de 0,001 à 1. Une petite part est plus rapide, et donne des motifs plus grossiers. À défaut, la recherche est longue pour les premières cellules et courte pour les dernières.</translation></message>
<message><source>Training images of the other zones</source>
    <translation>Images d’entraînement des autres zones</translation></message>
<message><source>The images of zones 1, 2 and so on, with the class codes or the unit of the training image, which is zone 0's.</source>
    <translation>Les images des zones 1, 2, etc., avec les codes de classe ou l’unité de l’image d’entraînement, qui est celle de la zone 0.</translation></message>
<message><source>Body field</source>
    <translation>Champ du corps</translation></message>
<message><source>A field of the hard data that says which wells are joined, as a tracer or a pumping test shows. Data with one label are joined through their class in every realization, and data with different labels are not. Leave it empty where nothing is known.</source>
    <translation>Un champ des données dures qui indique quels puits sont connectés, comme le montre un traçage ou un essai de pompage. Les données de même étiquette sont reliées par leur classe dans chaque réalisation, et celles d’étiquettes différentes ne le sont pas. Laissez-le vide là où rien n’est connu.</translation></message>
<message><source>Blocks with a known mean</source>
    <translation>Blocs de moyenne connue</translation></message>
<message><source>Polygons with the fields mean and tolerance, and in 3-D perhaps top and bottom. In every realization, the mean of the values in each is within its tolerance. For the classes 0 and 1, that mean is the share of class 1.</source>
    <translation>Des polygones avec les champs mean et tolerance, et en 3D éventuellement top et bottom. Dans chaque réalisation, la moyenne des valeurs de chacun reste dans sa tolérance. Pour les classes 0 et 1, cette moyenne est la proportion de la classe 1.</translation></message>
<message><source>A GeoTIFF with one band a realization. In 3-D, each realization has one band a layer, from the bottom up.</source>
    <translation>Un GeoTIFF avec une bande par réalisation. En 3D, chaque réalisation a une bande par niveau, de bas en haut.</translation></message>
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
<message><source>Raster</source>
    <translation>Raster</translation></message>
<message><source>A training image, a stack of realizations or any other raster.</source>
    <translation>Une image d’entraînement, une pile de réalisations ou tout autre raster.</translation></message>
<message><source>Points</source>
    <translation>Points</translation></message>
<message><source>A point layer to export instead of a raster.</source>
    <translation>Une couche de points à exporter à la place d’un raster.</translation></message>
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
<message><source>Export to MODFLOW 6</source>
    <translation>Exporter vers MODFLOW 6</translation></message>
<message><source>Write a MODFLOW 6 simulation for each realization, on its own grid or on your model's.</source>
    <translation>Écrit une simulation MODFLOW 6 par réalisation, sur sa propre grille ou sur celle de votre modèle.</translation></message>
<message><source>Use it to carry the uncertainty of the geology into heads and flows. Classes take their properties from a table; continuous values are the conductivity, or its logarithm.</source>
    <translation>Utilisez-le pour propager l’incertitude de la géologie aux charges et aux débits. Les classes tirent leurs propriétés d’une table ; des valeurs continues sont la conductivité, ou son logarithme.</translation></message>
<message><source>Without a model, each simulation is steady, in the layers that the stack was simulated in. Give its boundaries as layers: fixed heads, rivers, wells, recharge, and seepage at the ground. With none, heads fall by a made-up gradient, which only serves to compare realizations.</source>
    <translation>Sans modèle, chaque simulation est en régime permanent, dans les couches où la pile a été simulée. Donnez ses conditions aux limites sous forme de couches : charges imposées, rivières, puits, recharge et débordement au sol. Sans aucune, les charges suivent un gradient fictif, qui ne sert qu'à comparer les réalisations.</translation></message>
<message><source>With your model (DIS or DISV, rotated or not), each is a copy of it whose conductivity and storage are averaged from the realization: arithmetically along the layers and harmonically across them. Cells that lie mostly outside the realizations keep their values. The original is never changed.</source>
    <translation>Avec votre modèle (DIS ou DISV, tourné ou non), chacune en est une copie dont la conductivité et l’emmagasinement sont moyennés depuis la réalisation : arithmétiquement le long des couches et harmoniquement en travers. Les cellules situées pour l’essentiel hors des réalisations gardent leurs valeurs. L’original n’est jamais modifié.</translation></message>
<message><source>Ask for the heads, or give observed ones, and the simulations are run too. One that fails is named and left out. For a well's capture zone or a spill's travel times, give the folder to capturezone.</source>
    <translation>Demandez les charges, ou donnez des charges observées, et les simulations sont aussi exécutées. Celle qui échoue est nommée et écartée. Pour la zone de capture d'un puits ou les temps de transfert d'un déversement, donnez le dossier à capturezone.</translation></message>
<message><source>flopy</source>
    <translation>flopy</translation></message>
<message><source>groundwater</source>
    <translation>eaux souterraines</translation></message>
<message><source>flow</source>
    <translation>écoulement</translation></message>
<message><source>upscaling</source>
    <translation>changement d’échelle</translation></message>
<message><source>heads</source>
    <translation>charges</translation></message>
<message><source>A table with a row for each class and the columns code and k, and optionally k33 (vertical conductivity), ss (specific storage), sy (specific yield) and porosity. A unit in a header, as in k (m/s), is converted to the model's.</source>
    <translation>Une table avec une ligne par classe et les colonnes code et k, et éventuellement k33 (conductivité verticale), ss (emmagasinement spécifique), sy (porosité de drainage) et porosity. Une unité dans un en-tête, comme k (m/s), est convertie dans celle du modèle.</translation></message>
<message><source>Continuous values are</source>
    <translation>Nature des valeurs continues</translation></message>
<message><source>For realizations that are no classes: the conductivity itself, its logarithm to base 10, or its natural logarithm.</source>
    <translation>Pour des réalisations qui ne sont pas des classes : la conductivité elle-même, son logarithme décimal, ou son logarithme népérien.</translation></message>
<message><source>log10</source>
    <translation>log10</translation></message>
<message><source>ln</source>
    <translation>ln</translation></message>
<message><source>Your model</source>
    <translation>Votre modèle</translation></message>
<message><source>The folder of a MODFLOW 6 simulation, which holds mfsim.nam. Its origin and rotation must be in the realizations' CRS.</source>
    <translation>Le dossier d’une simulation MODFLOW 6, qui contient mfsim.nam. Son origine et sa rotation doivent être dans le SCR des réalisations.</translation></message>
<message><source>Fixed heads</source>
    <translation>Charges imposées</translation></message>
<message><source>Points, lines or polygons with the field head, such as a shore or a contour of the water table. Along a line, the head may run to head_end.</source>
    <translation>Des points, lignes ou polygones avec le champ head, comme un rivage ou une isopièze. Le long d'une ligne, la charge peut varier jusqu'à head_end.</translation></message>
<message><source>Rivers</source>
    <translation>Rivières</translation></message>
<message><source>Lines or polygons with the field stage, or with Z. Optional fields: stage_end, bottom (of the bed), width, and conductance (of a unit of length or area).</source>
    <translation>Des lignes ou polygones avec le champ stage, ou avec Z. Champs facultatifs : stage_end, bottom (fond du lit), width et conductance (par unité de longueur ou de surface).</translation></message>
<message><source>Points with the field rate, which pumps when negative. The fields screen_top and screen_bottom, or a line with Z, give the screen; without one, a well is open to the whole aquifer.</source>
    <translation>Des points avec le champ rate, négatif pour un pompage. Les champs screen_top et screen_bottom, ou une ligne avec Z, donnent la crépine ; sans elle, un puits capte tout l'aquifère.</translation></message>
<message><source>Recharge</source>
    <translation>Recharge</translation></message>
<message><source>The water that reaches the aquifer from above, as a length in a unit of time.</source>
    <translation>L'eau qui atteint l'aquifère par le haut, en longueur par unité de temps.</translation></message>
<message><source>Unit of the recharge</source>
    <translation>Unité de la recharge</translation></message>
<message><source>With auto, the unit that the raster states, or else the model's, such as m/d.</source>
    <translation>Avec auto, l'unité que le raster indique, sinon celle du modèle, comme m/d.</translation></message>
<message><source>mm/a</source>
    <translation>mm/an</translation></message>
<message><source>mm/d</source>
    <translation>mm/j</translation></message>
<message><source>m/d</source>
    <translation>m/j</translation></message>
<message><source>m/s</source>
    <translation>m/s</translation></message>
<message><source>in/a</source>
    <translation>pouces/an</translation></message>
<message><source>ft/d</source>
    <translation>pieds/j</translation></message>
<message><source>Seepage at the ground</source>
    <translation>Débordement au sol</translation></message>
<message><source>Let water leave wherever the water table meets the ground, as springs, marshes and small streams do.</source>
    <translation>Laisser l'eau sortir partout où la nappe atteint le sol, comme le font sources, marais et ruisseaux.</translation></message>
<message><source>Unconfined top</source>
    <translation>Nappe libre</translation></message>
<message><source>Let cells conduct only below the water table. Otherwise the whole aquifer conducts, which solves faster.</source>
    <translation>Ne laisser les cellules conduire que sous la surface libre. Sinon tout l'aquifère conduit, ce qui se résout plus vite.</translation></message>
<message><source>For travel times: the effective porosity, as a number or as the stack from assignproperties. If left out, that of the table or of the stack's tags.</source>
    <translation>Pour les temps de transfert : la porosité efficace, en nombre ou sous forme de la pile d'assignproperties. Par défaut, celle de la table ou des balises de la pile.</translation></message>
<message><source>Observed heads</source>
    <translation>Charges observées</translation></message>
<message><source>Points with the field head, and perhaps screens as for wells. Each simulation is then run and compared.</source>
    <translation>Des points avec le champ head, et éventuellement des crépines comme pour les puits. Chaque simulation est alors exécutée et comparée.</translation></message>
<message><source>Field of the observed heads</source>
    <translation>Champ des charges observées</translation></message>
<message><source>The water's elevation. If left out, a field with a usual name, such as head or wl.</source>
    <translation>L'altitude de l'eau. Par défaut, un champ au nom usuel, comme head ou wl.</translation></message>
<message><source>The model's unit, which every number has that states none. With auto: that of your model, or else of the conductivity, or else days. Lengths have the unit of the CRS.</source>
    <translation>L'unité du modèle, qu'a tout nombre qui n'en indique pas. Avec auto : celle de votre modèle, sinon celle de la conductivité, sinon le jour. Les longueurs ont l'unité du SCR.</translation></message>
<message><source>The stack of it from assignproperties, instead of one anisotropy for all cells.</source>
    <translation>La pile qu'en donne assignproperties, au lieu d'une même anisotropie pour toutes les cellules.</translation></message>
<message><source>Layers of your model to change</source>
    <translation>Couches de votre modèle à modifier</translation></message>
<message><source>Layer numbers, from 1 at the top, such as 1,3-5. All if left out.</source>
    <translation>Des numéros de couche, à partir de 1 en haut, par exemple 1,3-5. Toutes par défaut.</translation></message>
<message><source>Vertical anisotropy</source>
    <translation>Anisotropie verticale</translation></message>
<message><source>For continuous values: how many times the horizontal conductivity is the vertical. If left out, what the stack says, or else 1.</source>
    <translation>Pour des valeurs continues : le rapport de la conductivité horizontale à la verticale. Par défaut, ce qu'indique la pile, sinon 1.</translation></message>
<message><source>Hydraulic gradient</source>
    <translation>Gradient hydraulique</translation></message>
<message><source>Without a model or boundaries: the fall in head for each unit of length, from west to east.</source>
    <translation>Sans modèle ni conditions aux limites : la perte de charge par unité de longueur, d'ouest en est.</translation></message>
<message><source>For a 2-D stack, or one from other software: the elevation of its bottom.</source>
    <translation>Pour une pile 2D, ou issue d’un autre logiciel : l’altitude de sa base.</translation></message>
<message><source>A folder that gets one simulation's folder a realization. It must not hold an earlier export.</source>
    <translation>Un dossier qui reçoit un dossier de simulation par réalisation. Il ne doit pas contenir un export antérieur.</translation></message>
<message><source>Heads</source>
    <translation>Charges</translation></message>
<message><source>Run each simulation, and write their heads as a stack that summarize, section and slice take. It needs MODFLOW 6.</source>
    <translation>Exécuter chaque simulation, et écrire les charges dans une pile que summarize, section et slice acceptent. MODFLOW 6 est nécessaire.</translation></message>
<message><source>Residuals</source>
    <translation>Résidus</translation></message>
<message><source>A point for each observation in each realization, with the simulated head less the observed one.</source>
    <translation>Un point par observation et par réalisation, avec la charge simulée moins la charge observée.</translation></message>
<message><source>Plot of the residuals</source>
    <translation>Graphique des résidus</translation></message>
<message><source>The range of the residuals at each observation, and a map of their means.</source>
    <translation>L'étendue des résidus à chaque observation, et une carte de leurs moyennes.</translation></message>
<message><source>Root mean square of the residuals</source>
    <translation>Moyenne quadratique des résidus</translation></message>
<message><source>Share of the observations within the realizations' range</source>
    <translation>Part des observations comprises dans l'étendue des réalisations</translation></message>
<message><source>Fill gaps</source>
    <translation>Combler les lacunes</translation></message>
<message><source>Fill clouds, stripes and voids in a raster with realistic texture.</source>
    <translation>Comble les nuages, les rayures et les vides d’un raster avec une texture réaliste.</translation></message>
<message><source>Use it where interpolation would leave a smooth smear. The gaps are filled with patterns from the raster's own known cells near them, or from a training image. Known cells come back unchanged, with the same grid, type and colour table.</source>
    <translation>À utiliser là où une interpolation laisserait une tache lisse. Les lacunes sont comblées avec des motifs tirés des cellules connues voisines, ou d’une image d’entraînement. Les cellules connues restent inchangées, avec les mêmes grille, type et table de couleurs.</translation></message>
<message><source>Gaps are the raster's nodata, and what polygons or a cloud mask mark. If you have a clear image of another date, radar or a coarser DEM, give it as an auxiliary raster: it helps more than any setting.</source>
    <translation>Les lacunes sont les cellules nodata du raster, et ce que marquent des polygones ou un masque de nuages. Si vous avez une image claire d’une autre date, du radar ou un MNT plus grossier, donnez-le comme raster auxiliaire : cela aide plus que tout réglage.</translation></message>
<message><source>A realization is plausible, not observed. For the one map with the least error, ask for the best fill and its uncertainty.</source>
    <translation>Une réalisation est plausible, mais n’est pas une observation. Pour la carte unique de moindre erreur, demandez le meilleur comblement et son incertitude.</translation></message>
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
<message><source>landsat</source>
    <translation>landsat</translation></message>
<message><source>sentinel</source>
    <translation>sentinel</translation></message>
<message><source>Raster with gaps</source>
    <translation>Raster à lacunes</translation></message>
<message><source>Its nodata cells are gaps.</source>
    <translation>Ses cellules nodata sont des lacunes.</translation></message>
<message><source>Gap polygons</source>
    <translation>Polygones des lacunes</translation></message>
<message><source>Fill the cells inside these polygons, such as clouds, whatever they hold.</source>
    <translation>Comble les cellules situées dans ces polygones, par exemple des nuages, quel que soit leur contenu.</translation></message>
<message><source>Gap mask or quality band</source>
    <translation>Masque des lacunes ou bande de qualité</translation></message>
<message><source>A raster on any grid that is not 0 in the gaps, or a quality band of the type below.</source>
    <translation>Un raster sur une grille quelconque, non nul dans les lacunes, ou une bande de qualité du type ci-dessous.</translation></message>
<message><source>Type of the gap mask</source>
    <translation>Type du masque des lacunes</translation></message>
<message><source>Sentinel-2's SCL marks clouds, cirrus, their shadows and defective cells (values 1, 3 and 8 to 10). Landsat's QA_PIXEL of Collection 2 marks clouds, their margins, cirrus and shadows (bits 1 to 4). A plain mask marks what is not 0, unless you give values or bits.</source>
    <translation>La bande SCL de Sentinel-2 marque les nuages, les cirrus, leurs ombres et les cellules défectueuses (valeurs 1, 3 et 8 à 10). La bande QA_PIXEL de Landsat, Collection 2, marque les nuages, leurs marges, les cirrus et les ombres (bits 1 à 4). Un masque simple marque ce qui n’est pas nul, sauf si vous donnez des valeurs ou des bits.</translation></message>
<message><source>plain</source>
    <translation>simple</translation></message>
<message><source>sentinel2-scl</source>
    <translation>sentinel2-scl</translation></message>
<message><source>landsat-qa-pixel</source>
    <translation>landsat-qa-pixel</translation></message>
<message><source>Band of the gap mask</source>
    <translation>Bande du masque des lacunes</translation></message>
<message><source>Its number, if the mask has several bands.</source>
    <translation>Son numéro, si le masque a plusieurs bandes.</translation></message>
<message><source>Values to fill</source>
    <translation>Valeurs à combler</translation></message>
<message><source>The gap mask's values that mark a gap, beside those of its type, such as 3,8-10.</source>
    <translation>Les valeurs du masque qui marquent une lacune, en plus de celles de son type, par exemple 3,8-10.</translation></message>
<message><source>Bits to fill</source>
    <translation>Bits à combler</translation></message>
<message><source>The gap mask's bits that mark a gap, beside those of its type, such as 3,4. The lowest is bit 0.</source>
    <translation>Les bits du masque qui marquent une lacune, en plus de ceux de son type, par exemple 3,4. Le plus faible est le bit 0.</translation></message>
<message><source>Grow the marked gaps (cells)</source>
    <translation>Élargir les lacunes marquées (cellules)</translation></message>
<message><source>Widens what the gap mask and the polygons mark by so many of the raster's cells, to take in the thin edges of clouds.</source>
    <translation>Élargit ce que marquent le masque et les polygones de ce nombre de cellules du raster, pour inclure les bords minces des nuages.</translation></message>
<message><source>Fill nodata too</source>
    <translation>Combler aussi les cellules nodata</translation></message>
<message><source>Whether nodata cells are gaps, beside the marked ones. With auto they are, unless you give gap polygons and no gap mask.</source>
    <translation>Indique si les cellules nodata sont des lacunes, en plus de celles qui sont marquées. Avec auto elles le sont, sauf si vous donnez des polygones de lacunes sans masque.</translation></message>
<message><source>yes</source>
    <translation>oui</translation></message>
<message><source>Fill enclosed gaps only</source>
    <translation>Ne combler que les lacunes enclavées</translation></message>
<message><source>Fill only the gaps that known cells surround, and not what lies outside a clipped raster's outline.</source>
    <translation>Ne comble que les lacunes entourées de cellules connues, et non ce qui est hors du contour d’un raster découpé.</translation></message>
<message><source>Auxiliary rasters (another date, radar, a coarser DEM)</source>
    <translation>Rasters auxiliaires (autre date, radar, MNT plus grossier)</translation></message>
<message><source>Rasters that are known inside the gaps, in any unit, on any grid and in any CRS. All their bands guide the fill. Their own gaps and clouds must be nodata.</source>
    <translation>Des rasters connus à l’intérieur des lacunes, dans une unité, sur une grille et dans un SCR quelconques. Toutes leurs bandes guident le comblement. Leurs propres lacunes et nuages doivent être en nodata.</translation></message>
<message><source>Polygons of the scene. Cells outside them are no gaps, and stay as they are.</source>
    <translation>Les polygones de la scène. Les cellules situées en dehors ne sont pas des lacunes, et restent telles quelles.</translation></message>
<message><source>Where the patterns come from, if the raster has too few known cells. It has the same bands.</source>
    <translation>La source des motifs, si le raster a trop peu de cellules connues. Elle a les mêmes bandes.</translation></message>
<message><source>Without it, all bands are filled jointly, from the same source cell. Give a number to fill that band alone, or 'layers' if the bands are the layers of a 3-D raster, from the bottom up.</source>
    <translation>À défaut, toutes les bandes sont comblées ensemble, depuis la même cellule source. Donnez un numéro pour ne combler que cette bande, ou « layers » si les bandes sont les niveaux d’un raster 3D, de bas en haut.</translation></message>
<message><source>Blend into the edges</source>
    <translation>Fondre dans les bords</translation></message>
<message><source>Whether continuous fills are bent by kriging to meet the gap's edge and follow a trend. With auto they are, and several bands then go to the nearest colour that the raster holds, unless auxiliary rasters guide them. With no, cells are only copied.</source>
    <translation>Indique si les comblements continus sont infléchis par krigeage pour rejoindre le bord de la lacune et suivre une tendance. Avec auto ils le sont, et plusieurs bandes prennent alors la couleur la plus proche que contient le raster, sauf si des rasters auxiliaires les guident. Avec non, les cellules sont seulement copiées.</translation></message>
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
<message><source>Best single fill</source>
    <translation>Meilleur comblement unique</translation></message>
<message><source>The raster with the central mean, or the most likely class, of at least 40 realizations in its gaps. It has less error than a realization, and less texture, and takes as long as 40.</source>
    <translation>Le raster avec, dans ses lacunes, la moyenne centrale ou la classe la plus probable d’au moins 40 réalisations. Il a moins d’erreur qu’une réalisation, et moins de texture, et prend autant de temps que 40.</translation></message>
<message><source>Uncertainty of the best fill</source>
    <translation>Incertitude du meilleur comblement</translation></message>
<message><source>The standard deviation of the same realizations or, for classes, the probability that the best fill is wrong. It is 0 at known cells.</source>
    <translation>L’écart type des mêmes réalisations ou, pour des classes, la probabilité que le meilleur comblement soit faux. Elle est nulle aux cellules connues.</translation></message>
<message><source>Fit a training image to the data</source>
    <translation>Ajuster une image d’entraînement aux données</translation></message>
<message><source>Make a training image from borehole logs or points, and report what they can and cannot tell.</source>
    <translation>Créer une image d’entraînement à partir de logs de forage ou de points, et dire ce qu’ils permettent ou non de savoir.</translation></message>
<message><source>Use it when you have data but no training image. It takes the shares of the classes, the thickness of the beds and which classes touch from the logs, and the sizes in plan and the direction from pairs of holes. The image has your codes and names. Continuous values keep their histogram and variogram.</source>
    <translation>À utiliser quand vous avez des données mais pas d’image d’entraînement. Les parts des classes, l’épaisseur des couches et les contacts entre classes viennent des logs ; les dimensions en plan et la direction, des paires de forages. L’image garde vos codes et vos noms. Les valeurs continues gardent leur histogramme et leur variogramme.</translation></message>
<message><source>Give it the grid, the surfaces and the layering of the simulation that you plan. Then simulate with the image and the proportions local. Read the report: holes far apart do not show how wide a body is, and a size that you know overrides the fit.</source>
    <translation>Donnez-lui la grille, les surfaces et la stratification de la simulation prévue. Simulez ensuite avec cette image et les proportions local. Lisez le rapport : des forages éloignés ne montrent pas la largeur d’un corps, et une dimension que vous connaissez l’emporte sur l’ajustement.</translation></message>
<message><source>fit</source>
    <translation>ajustement</translation></message>
<message><source>boreholes</source>
    <translation>forages</translation></message>
<message><source>logs</source>
    <translation>logs</translation></message>
<message><source>plurigaussian</source>
    <translation>plurigaussien</translation></message>
<message><source>variogram</source>
    <translation>variogramme</translation></message>
<message><source>transition</source>
    <translation>transition</translation></message>
<message><source>Style</source>
    <translation>Style</translation></message>
<message><source>The shape of the bodies, which holes can seldom tell. With auto they are lenses, unless pairs of holes show channels or beds. Lenses and beds keep which classes touch. The others are the objects and presets of Make a training image, at the fitted sizes.</source>
    <translation>La forme des corps, que les forages révèlent rarement. Avec auto, ce sont des lentilles, sauf si les paires de forages montrent des chenaux ou des couches. Les lentilles et les couches respectent les contacts entre classes. Les autres sont les objets et les préréglages de Créer une image d’entraînement, aux dimensions ajustées.</translation></message>
<message><source>lenses</source>
    <translation>lentilles</translation></message>
<message><source>channels</source>
    <translation>chenaux</translation></message>
<message><source>beds</source>
    <translation>bancs</translation></message>
<message><source>ellipses</source>
    <translation>ellipses</translation></message>
<message><source>lobes</source>
    <translation>lobes</translation></message>
<message><source>meanders</source>
    <translation>méandres</translation></message>
<message><source>braided-river</source>
    <translation>rivière en tresses</translation></message>
<message><source>meandering-river</source>
    <translation>rivière à méandres</translation></message>
<message><source>alluvial-fan</source>
    <translation>cône alluvial</translation></message>
<message><source>buried-valleys</source>
    <translation>vallées enfouies</translation></message>
<message><source>Width of the bodies, if known</source>
    <translation>Largeur des corps, si elle est connue</translation></message>
<message><source>The mean width of a body, in the unit of the CRS; of continuous values, the range of the variogram. It overrides the fit.</source>
    <translation>La largeur moyenne d’un corps, dans l’unité du SCR ; pour des valeurs continues, la portée du variogramme. Elle l’emporte sur l’ajustement.</translation></message>
<message><source>Direction of the bodies, if known</source>
    <translation>Direction des corps, si elle est connue</translation></message>
<message><source>The direction of the long axis, in degrees clockwise from north. It overrides the fit.</source>
    <translation>La direction du grand axe, en degrés depuis le nord dans le sens horaire. Elle l’emporte sur l’ajustement.</translation></message>
<message><source>Length of the bodies, if known</source>
    <translation>Longueur des corps, si elle est connue</translation></message>
<message><source>The mean length of a body, or the wavelength of a channel's bends. It overrides the fit.</source>
    <translation>La longueur moyenne d’un corps, ou la longueur d’onde des méandres d’un chenal. Elle l’emporte sur l’ajustement.</translation></message>
<message><source>Thickness of the bodies, if known</source>
    <translation>Épaisseur des corps, si elle est connue</translation></message>
<message><source>The mean thickness of a body, in the unit of the elevations. It overrides the fit.</source>
    <translation>L’épaisseur moyenne d’un corps, dans l’unité des altitudes. Elle l’emporte sur l’ajustement.</translation></message>
<message><source>Background class</source>
    <translation>Classe de fond</translation></message>
<message><source>The code or name of the class in which the bodies lie. Without it, the commonest.</source>
    <translation>Le code ou le nom de la classe dans laquelle se trouvent les corps. À défaut, la plus fréquente.</translation></message>
<message><source>Polygons of the study area. With no extent they give the grid.</source>
    <translation>Les polygones de la zone d’étude. Sans emprise, ils donnent la grille.</translation></message>
<message><source>A raster whose grid the data are put on. Without it, the extent or the study area gives the grid, or else the data.</source>
    <translation>Un raster sur la grille duquel les données sont placées. À défaut, la grille vient de l’emprise ou de la zone d’étude, sinon des données.</translation></message>
<message><source>The area whose data are used. Without it, all are.</source>
    <translation>La zone dont les données sont utilisées. À défaut, toutes le sont.</translation></message>
<message><source>The side of a cell, in the unit of the CRS. Without it, about a hundredth of the site's longer side.</source>
    <translation>Le côté d’une cellule, dans l’unité du SCR. À défaut, environ un centième du grand côté du site.</translation></message>
<message><source>For a 3-D grid: the number of cells from bottom to top. 1 makes the grid 2-D.</source>
    <translation>Pour une grille 3D : le nombre de cellules de bas en haut. 1 donne une grille 2D.</translation></message>
<message><source>A GeoTIFF with the grid's cells, and one band a layer. A simulation that is given no grid takes the one that the image was fitted on.</source>
    <translation>Un GeoTIFF aux cellules de la grille, avec une bande par couche. Une simulation sans grille prend celle sur laquelle l’image a été ajustée.</translation></message>
<message><source>Report on the fit</source>
    <translation>Rapport d’ajustement</translation></message>
<message><source>One HTML page that shows the image beside the statistics of the data, and says what they cannot tell.</source>
    <translation>Une page HTML qui montre l’image à côté des statistiques des données, et dit ce qu’elles ne permettent pas de savoir.</translation></message>
<message><source>Style of the image</source>
    <translation>Style de l’image</translation></message>
<message><source>Width of the bodies</source>
    <translation>Largeur des corps</translation></message>
<message><source>Simulate by FPSIM</source>
    <translation>Simuler par FPSIM</translation></message>
<message><source>Make equally likely maps that grow outward along the edges of a training image's structures.</source>
    <translation>Produit des cartes équiprobables qui croissent le long des contours des structures d’une image d’entraînement.</translation></message>
<message><source>FPSIM starts at the densest data, and always adds the patch that continues the strongest edge. It compares only patches with a like gradient, so its search is short on any image. It suits textures rich in edges, such as satellite images, and gives a second opinion beside quilting, whose joins are smoother.</source>
    <translation>FPSIM part des données les plus denses, et ajoute toujours la pièce qui prolonge le contour le plus marqué. Il ne compare que des pièces de gradient semblable : sa recherche est donc courte sur toute image. Il convient aux textures riches en contours, comme les images satellitaires, et donne un second avis à côté de l’assemblage d’images, dont les raccords sont plus lisses.</translation></message>
<message><source>Weight of the data</source>
    <translation>Poids des données</translation></message>
<message><source>How much the hard data count in the choice of a patch, against the cells already simulated: from 0 to 0.99. A higher weight makes the maps more alike around the data. The data are honoured at any weight. Without it, the log says which was used.</source>
    <translation>Le poids des données de conditionnement dans le choix d’une pièce, face aux cellules déjà simulées : de 0 à 0,99. Un poids plus fort rend les cartes plus semblables autour des données. Les données sont respectées quel que soit le poids. À défaut, le journal indique le poids utilisé.</translation></message>
<message><source>Number of gradient bins</source>
    <translation>Nombre de classes de gradient</translation></message>
<message><source>The paper's k. A patch is sought among the image's cells whose gradient is within 1 / k of the wanted one, so more bins give a shorter search and fewer patches to choose from. Without it, 15 in 2-D and 10 in 3-D.</source>
    <translation>Le k de l’article. Une pièce est cherchée parmi les cellules de l’image dont le gradient est à moins de 1 / k de celui voulu : plus de classes donnent une recherche plus courte et moins de pièces au choix. À défaut, 15 en 2D et 10 en 3D.</translation></message>
<message><source>Run the algorithm as published</source>
    <translation>Exécuter l’algorithme tel que publié</translation></message>
<message><source>Run the paper's own algorithm with the paper's settings, without Terraquilt's additions, so that a study can cite it. It is slower, and its probabilities are less reliable. Settings that you give still hold.</source>
    <translation>Exécute l’algorithme de l’article avec ses réglages, sans les ajouts de Terraquilt, afin qu’une étude puisse le citer. Il est plus lent, et ses probabilités sont moins fiables. Les réglages que vous donnez restent valables.</translation></message>
<message><source>Gaussian random field</source>
    <translation>Champ aléatoire gaussien</translation></message>
<message><source>Simulate Gaussian fields with a given variogram, in 2-D or 3-D, optionally through points.</source>
    <translation>Simule des champs gaussiens de variogramme donné, en 2D ou 3D, passant au besoin par des points.</translation></message>
<message><source>Use it to make a continuous training image, or as the two-point reference to compare a multiple-point simulation with. Fields are made by the FFT moving average, and pass exactly through the hard data by simple kriging. Without a correlation length, the variogram is fitted to the data.</source>
    <translation>À utiliser pour créer une image d'entraînement continue, ou comme référence à deux points à laquelle comparer une simulation multipoint. Les champs sont produits par moyenne mobile FFT, et passent exactement par les données dures par krigeage simple. Sans longueur de corrélation, le variogramme est ajusté aux données.</translation></message>
<message><source>A value may be known only as above or below a bound, as where a hole stopped short or a sample is under a detection limit. Bounds at points count in the fit, and a bounded cell is drawn from what its bounds allow.</source>
    <translation>Une valeur peut n'être connue que comme supérieure ou inférieure à une borne, comme lorsqu'un forage s'est arrêté trop tôt ou qu'un échantillon est sous une limite de détection. Les bornes ponctuelles comptent dans l'ajustement, et une cellule bornée est tirée dans ce que ses bornes permettent.</translation></message>
<message><source>A correlation length is the variogram's practical range: the correlation there is 0.05, or 0 for the spherical model. Lengths are in the grid's unit, or in cells if it has no georeferencing.</source>
    <translation>Une longueur de corrélation est la portée pratique du variogramme : la corrélation y vaut 0,05, ou 0 pour le modèle sphérique. Les longueurs sont dans l’unité de la grille, ou en cellules si elle n’est pas géoréférencée.</translation></message>
<message><source>random field</source>
    <translation>champ aléatoire</translation></message>
<message><source>fft-ma</source>
    <translation>fft-ma</translation></message>
<message><source>gaussian gives smooth fields; exponential and spherical give rough ones, which suit most measured data. matern lies between, and auto takes the one that fits the data best.</source>
    <translation>gaussian donne des champs lisses ; exponential et spherical donnent des champs rugueux, qui conviennent à la plupart des mesures. matern est entre les deux, et auto prend celui qui s'ajuste le mieux aux données.</translation></message>
<message><source>Correlation length</source>
    <translation>Longueur de corrélation</translation></message>
<message><source>The range along the direction. By default it is fitted to ten or more data, with the range across and the direction, or else a fifth of the grid's shorter side.</source>
    <translation>La portée selon la direction. Par défaut, elle est ajustée dès dix données, avec la portée transversale et la direction ; sinon, c'est le cinquième du petit côté de la grille.</translation></message>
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
<message><source>Nugget</source>
    <translation>Effet de pépite</translation></message>
<message><source>The share of the variance that is not correlated from cell to cell. By default it is fitted with the lengths, or else 0.</source>
    <translation>La part de la variance qui n'est pas corrélée d'une cellule à l'autre. Par défaut, elle est ajustée avec les longueurs, ou sinon nulle.</translation></message>
<message><source>The width in cells, if no extent is given.</source>
    <translation>La largeur en cellules, si aucune emprise n’est donnée.</translation></message>
<message><source>The height in cells, if no extent is given.</source>
    <translation>La hauteur en cellules, si aucune emprise n’est donnée.</translation></message>
<message><source>The number of cells from bottom to top. More than one makes a 3-D grid.</source>
    <translation>Le nombre de cellules de bas en haut. Au-delà d’une, la grille est en 3D.</translation></message>
<message><source>A raster whose grid the output takes. With no such raster, extent or cell size, the output has no georeferencing, and lengths are in cells.</source>
    <translation>Un raster dont la sortie prend la grille. Sans ce raster, ni emprise, ni taille de cellule, la sortie n’est pas géoréférencée et les longueurs sont en cellules.</translation></message>
<message><source>The side of a cell, in the unit of the output's CRS.</source>
    <translation>Le côté d’une cellule, dans l’unité du SCR de sortie.</translation></message>
<message><source>Report</source>
    <translation>Rapport</translation></message>
<message><source>A page that shows the variogram beside the data.</source>
    <translation>Une page qui montre le variogramme à côté des données.</translation></message>
<message><source>Simulate by global optimization (GOSIM)</source>
    <translation>Simuler par optimisation globale (GOSIM)</translation></message>
<message><source>Refine a whole field, from coarse to fine, until each of its patterns is like one in the training image.</source>
    <translation>Affine un champ entier, du grossier au fin, jusqu’à ce que chacun de ses motifs ressemble à un motif de l’image d’entraînement.</translation></message>
<message><source>Use it where smooth, unbroken shapes matter more than speed, or where the data are dense. No part of the field is final before the end, so there are no seams, and all data act at once.</source>
    <translation>À utiliser quand des formes lisses et continues comptent plus que la vitesse, ou quand les données sont denses. Aucune partie du champ n’est définitive avant la fin : il n’y a donc pas de raccords, et toutes les données agissent ensemble.</translation></message>
<message><source>It works in 2-D and 3-D, for classes and continuous values, and follows auxiliary rasters, soft data and proportions. The log lists the settings that were chosen.</source>
    <translation>Il fonctionne en 2D et en 3D, pour des classes et des valeurs continues, et suit les rasters auxiliaires, les données probabilistes et les proportions. Le journal liste les réglages retenus.</translation></message>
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
<message><source>How often the field is refined at the coarsest scale; finer scales take fewer. Or one number for each scale, from coarse to fine, such as 20,15,5,4,3. More leave fewer broken shapes.</source>
    <translation>Le nombre d’affinages du champ à l’échelle la plus grossière ; les échelles plus fines en prennent moins. Ou un nombre par échelle, du grossier au fin, par exemple 20,15,5,4,3. Plus il y en a, moins il reste de formes brisées.</translation></message>
<message><source>Weight of the hard data</source>
    <translation>Poids des données de conditionnement</translation></message>
<message><source>The share of the hard data in the distance to a pattern at the finest scale, from 0 to 1; coarser scales give them less. Or one share for each scale, from coarse to fine, such as 0.1,0.2,0.3, with points as decimal marks. The data are honoured at any weight; a higher one fits their surroundings to them better, and leaves less variety. Left out, it is 0.7, and down to 0 for values that kriging alone fits to the data.</source>
    <translation>La part des données de conditionnement dans la distance à un motif à l’échelle la plus fine, de 0 à 1 ; les échelles plus grossières leur en donnent moins. Ou une part par échelle, du grossier au fin, par exemple 0.1,0.2,0.3, avec le point comme séparateur décimal. Les données sont respectées quel que soit le poids ; un poids plus fort leur ajuste mieux leurs environs, et laisse moins de variété. Par défaut, il vaut 0,7, et descend jusqu’à 0 pour les valeurs que le krigeage seul ajuste aux données.</translation></message>
<message><source>Histogram matching</source>
    <translation>Ajustement de l’histogramme</translation></message>
<message><source>How a realization is kept to the histogram of its first guess: over the whole field (global), in each part of it at every scale (local, for ground without a trend), or not at all (off). As published, global stands for the paper's choice.</source>
    <translation>La façon dont une réalisation est tenue à l’histogramme de son champ initial : sur tout le champ (global), dans chacune de ses parties à chaque échelle (local, pour un terrain sans tendance), ou pas du tout (aucun). Avec l’algorithme publié, global désigne le choix de l’article.</translation></message>
<message><source>global</source>
    <translation>global</translation></message>
<message><source>local</source>
    <translation>local</translation></message>
<message><source>off</source>
    <translation>aucun</translation></message>
<message><source>First guess</source>
    <translation>Champ initial</translation></message>
<message><source>The field that is refined: a Gaussian field that has the image's correlations and follows the data, or noise, as in the paper. As published, it is always noise.</source>
    <translation>Le champ qui est affiné : un champ gaussien qui a les corrélations de l’image et suit les données, ou du bruit, comme dans l’article. Avec l’algorithme publié, c’est toujours du bruit.</translation></message>
<message><source>noise</source>
    <translation>bruit</translation></message>
<message><source>Reclassification</source>
    <translation>Reclassification</translation></message>
<message><source>How classes come out of the averaged patterns: by a vote, or by k-means++ clustering of their averaged ranks, as in the paper. The latter puts a class between its neighbours in rank, so it suits ordered classes only. As published, it is always kmeans. Continuous values need neither.</source>
    <translation>La façon dont les classes sont tirées des motifs moyennés : par un vote, ou par un regroupement k-means++ de leurs rangs moyens, comme dans l’article. Ce dernier place une classe entre ses voisines de rang, et ne convient donc qu’à des classes ordonnées. Avec l’algorithme publié, ce sont toujours les k-moyennes. Les valeurs continues n’ont besoin d’aucun des deux.</translation></message>
<message><source>vote</source>
    <translation>vote</translation></message>
<message><source>kmeans</source>
    <translation>k-moyennes</translation></message>
<message><source>Extra training images</source>
    <translation>Images d’entraînement supplémentaires</translation></message>
<message><source>How many unconditional realizations to add to the training image as a source of patterns. They make the realizations from a small image more varied, and slightly less faithful.</source>
    <translation>Le nombre de réalisations non conditionnelles à ajouter à l’image d’entraînement comme source de motifs. Elles rendent les réalisations issues d’une petite image plus variées, et un peu moins fidèles.</translation></message>
<message><source>Import boreholes</source>
    <translation>Importer des forages</translation></message>
<message><source>Join collar, interval and survey tables into 3-D lines, which every tool takes as hard data.</source>
    <translation>Joint les tables des têtes, des intervalles et des déviations en lignes 3D, que tous les outils acceptent comme données de conditionnement.</translation></message>
<message><source>Use it first if your data are borehole logs. Give the collars, the intervals and, for deviated holes, the surveys; or give one table or workbook that holds it all as the intervals. Fields with the names that logging software uses are found by themselves, and inclined holes are traced by minimum curvature.</source>
    <translation>Commencez par lui si vos données sont des logs de forage. Donnez les têtes, les intervalles et, pour les forages déviés, les mesures de déviation ; ou donnez comme intervalles une table ou un classeur qui contient tout. Les champs qui portent les noms usuels des logiciels de forage sont trouvés d’eux-mêmes, et les forages inclinés sont tracés par courbure minimale.</translation></message>
<message><source>If the lithologies are text and you give no class table, one is written for you to fill in: give each name a class of the training image, or 'ignore', and run the tool again with it.</source>
    <translation>Si les lithologies sont du texte et que vous ne donnez pas de table des classes, une table à remplir est écrite : donnez à chaque nom une classe de l’image d’entraînement, ou « ignore », et relancez l’outil avec elle.</translation></message>
<message><source>The log accounts for every row, and names what is doubtful by hole and line: overlaps, gaps, reversed depths, holes without a collar, duplicate names and collars far from the DEM.</source>
    <translation>Le journal rend compte de chaque ligne, et signale ce qui est douteux par forage et par ligne : chevauchements, lacunes, profondeurs inversées, forages sans tête, noms en double et têtes éloignées du MNT.</translation></message>
<message><source>borehole</source>
    <translation>forage</translation></message>
<message><source>drillhole</source>
    <translation>sondage</translation></message>
<message><source>log</source>
    <translation>log</translation></message>
<message><source>collar</source>
    <translation>tête de forage</translation></message>
<message><source>survey</source>
    <translation>déviation</translation></message>
<message><source>desurvey</source>
    <translation>trajectoire</translation></message>
<message><source>lithology</source>
    <translation>lithologie</translation></message>
<message><source>import</source>
    <translation>importer</translation></message>
<message><source>Collars</source>
    <translation>Têtes de forage</translation></message>
<message><source>A point layer or table with a row for each hole: its name, its place and the elevation of its top. It may give a dip and an azimuth. Leave it out if the intervals hold these too.</source>
    <translation>Une couche de points ou une table avec une ligne par forage : son nom, sa position et l’altitude de sa tête. Elle peut donner une inclinaison et un azimut. Omettez-la si les intervalles contiennent aussi ces informations.</translation></message>
<message><source>Intervals</source>
    <translation>Intervalles</translation></message>
<message><source>A table with a row for each bed or sample: the hole's name, the depths from and to, and the lithology or value. The depth of each bed's base alone will do. It may be an AGS4 file, which holds the collars too.</source>
    <translation>Une table avec une ligne par couche ou échantillon : le nom du forage, les profondeurs de début et de fin, et la lithologie ou la valeur. La seule profondeur de la base de chaque couche suffit. Ce peut être un fichier AGS4, qui contient aussi les têtes.</translation></message>
<message><source>Surveys</source>
    <translation>Mesures de déviation</translation></message>
<message><source>For deviated holes: a table with the hole's name, a depth, the dip and the azimuth.</source>
    <translation>Pour les forages déviés : une table avec le nom du forage, une profondeur, l’inclinaison et l’azimut.</translation></message>
<message><source>Hole field</source>
    <translation>Champ du forage</translation></message>
<message><source>The field with the hole's name, which joins the tables. Usual names are found without it.</source>
    <translation>Le champ du nom du forage, qui joint les tables. Les noms usuels sont trouvés sans lui.</translation></message>
<message><source>A table with a name and a code in each row, for lithologies given as text. Several names may share a code. A name whose code is 'ignore' or empty is left out, as bedrock, fill or lost core may be. A field called keywords makes a row a rule, for descriptions whose main noun is among them.</source>
    <translation>Une table avec un nom et un code par ligne, pour des lithologies données en texte. Plusieurs noms peuvent partager un code. Un nom dont le code est « ignore » ou vide est écarté, comme peuvent l’être le substratum, un remblai ou une carotte perdue. Un champ nommé keywords fait d’une ligne une règle, pour les descriptions dont le nom principal y figure.</translation></message>
<message><source>Unit of the depths</source>
    <translation>Unité des profondeurs</translation></message>
<message><source>With auto, it is the unit that the tables state, as in 'from (ft)', or else that of the elevations.</source>
    <translation>Avec auto, c’est l’unité indiquée par les tables, comme dans « from (ft) », ou sinon celle des altitudes.</translation></message>
<message><source>metres</source>
    <translation>mètres</translation></message>
<message><source>feet</source>
    <translation>pieds</translation></message>
<message><source>CRS of the collars</source>
    <translation>SCR des têtes de forage</translation></message>
<message><source>The coordinate system of the lines, such as EPSG:32633. Collars that state none are taken to be in it, and others are reprojected to it.</source>
    <translation>Le système de coordonnées des lignes, par exemple EPSG:32633. Les têtes qui n’en indiquent aucun sont supposées y être, et les autres y sont reprojetées.</translation></message>
<message><source>Ground surface (DEM)</source>
    <translation>Surface du sol (MNT)</translation></message>
<message><source>Gives an elevation to the collars that have none. Others are checked against it.</source>
    <translation>Donne une altitude aux têtes de forage qui n’en ont pas. Les autres lui sont comparées.</translation></message>
<message><source>Unit of the elevations</source>
    <translation>Unité des altitudes</translation></message>
<message><source>The unit of the lines' Z, and of collar elevations and a DEM that state none. With auto, it is the unit that the collars or the DEM state, or else that of the CRS.</source>
    <translation>L’unité du Z des lignes, et des altitudes de tête et du MNT qui n’en indiquent aucune. Avec auto, c’est l’unité indiquée par les têtes ou le MNT, ou sinon celle du SCR.</translation></message>
<message><source>Dip convention</source>
    <translation>Convention d’inclinaison</translation></message>
<message><source>Which dips go down: the negative, the positive, or all; or from_vertical, where 0 is straight down. With auto, dips of one sign go down, and small inclinations count from the vertical.</source>
    <translation>Les inclinaisons qui descendent : les négatives, les positives ou toutes ; ou « depuis la verticale », où 0 descend tout droit. Avec auto, des inclinaisons toutes de même signe descendent, et de faibles inclinaisons se comptent depuis la verticale.</translation></message>
<message><source>negative_down</source>
    <translation>négatives vers le bas</translation></message>
<message><source>positive_down</source>
    <translation>positives vers le bas</translation></message>
<message><source>always_down</source>
    <translation>toutes vers le bas</translation></message>
<message><source>from_vertical</source>
    <translation>depuis la verticale</translation></message>
<message><source>X field</source>
    <translation>Champ X</translation></message>
<message><source>The collars' easting or longitude. Usual names are found without it.</source>
    <translation>L’abscisse ou la longitude des têtes. Les noms usuels sont trouvés sans lui.</translation></message>
<message><source>Y field</source>
    <translation>Champ Y</translation></message>
<message><source>The collars' northing or latitude. Usual names are found without it.</source>
    <translation>L’ordonnée ou la latitude des têtes. Les noms usuels sont trouvés sans lui.</translation></message>
<message><source>The elevation from which depths count. Usual names are found without it.</source>
    <translation>L’altitude à partir de laquelle les profondeurs se comptent. Les noms usuels sont trouvés sans lui.</translation></message>
<message><source>The depth at which an interval starts. Usual names are found without it.</source>
    <translation>La profondeur où commence un intervalle. Les noms usuels sont trouvés sans lui.</translation></message>
<message><source>The depth at which an interval ends. Usual names are found without it.</source>
    <translation>La profondeur où finit un intervalle. Les noms usuels sont trouvés sans lui.</translation></message>
<message><source>Go on although over half of the intervals cannot be placed, as when only some collars are selected. Otherwise that is an error, since the usual cause is a wrong table or field.</source>
    <translation>Continue même si plus de la moitié des intervalles ne peut être placée, par exemple quand seules certaines têtes sont sélectionnées. Sinon c’est une erreur, car la cause habituelle est une table ou un champ erroné.</translation></message>
<message><source>Borehole lines</source>
    <translation>Lignes de forage</translation></message>
<message><source>A line with Z for each interval, running down the hole, with the fields hole, from_depth, to_depth and value. With a class table, class_name names the class.</source>
    <translation>Une ligne avec Z par intervalle, orientée vers le fond du forage, avec les champs hole, from_depth, to_depth et value. Avec une table des classes, class_name nomme la classe.</translation></message>
<message><source>Class table to fill in</source>
    <translation>Table des classes à remplir</translation></message>
<message><source>Each lithology with its total length and a field for its code. Lithologies in text without a class table always get one, beside the lines if it is not named here.</source>
    <translation>Chaque lithologie avec sa longueur totale et un champ pour son code. Des lithologies en texte sans table des classes en reçoivent toujours une, à côté des lignes si elle n’est pas nommée ici.</translation></message>
<message><source>Draft of keyword rules</source>
    <translation>Ébauche de règles par mots-clés</translation></message>
<message><source>A class table that is ready to use: rules for the words found, with the share of the logged length that each catches, and then the descriptions that are left. Over 30 lithologies in text without a class table always get one, beside the lines if it is not named here.</source>
    <translation>Une table des classes prête à l’emploi : des règles pour les mots trouvés, avec la part de la longueur décrite que chacune couvre, puis les descriptions restantes. Plus de 30 lithologies en texte sans table des classes en reçoivent toujours une, à côté des lignes si elle n’est pas nommée ici.</translation></message>
<message><source>Doubtful rows</source>
    <translation>Lignes douteuses</translation></message>
<message><source>All that is doubtful, by hole and line. The log shows the first ten of each kind.</source>
    <translation>Tout ce qui est douteux, par forage et par ligne. Le journal montre les dix premiers cas de chaque sorte.</translation></message>
<message><source>Import GSLIB or SGeMS</source>
    <translation>Importer du GSLIB ou SGeMS</translation></message>
<message><source>Convert a GSLIB or SGeMS grid to a GeoTIFF, or a point set to a point layer.</source>
    <translation>Convertit une grille GSLIB ou SGeMS en GeoTIFF, ou un semis de points en couche de points.</translation></message>
<message><source>Use it to bring a training image, realizations or samples from GSLIB, SGeMS and similar programs into QGIS. In a grid x runs fastest, then y northward, then z upward. Each variable gets one band a layer, from the bottom up.</source>
    <translation>À utiliser pour amener dans QGIS une image d’entraînement, des réalisations ou des échantillons issus de GSLIB, SGeMS ou de programmes voisins. Dans une grille, x varie le plus vite, puis y vers le nord, puis z vers le haut. Chaque variable reçoit une bande par niveau, de bas en haut.</translation></message>
<message><source>The header may give 'nx ny nz', and go on with the cell sizes and the origin as 'sx sy sz ox oy oz'. What you enter here replaces what it says. A file with too few or too many values is refused.</source>
    <translation>L’en-tête peut donner « nx ny nz », puis les tailles de cellule et l’origine sous la forme « sx sy sz ox oy oz ». Ce que vous saisissez ici remplace ce qu’il indique. Un fichier qui a trop ou trop peu de valeurs est refusé.</translation></message>
<message><source>The text grids of geone and DeeSse are read too, and so is a plain matrix of numbers, with its first row to the north.</source>
    <translation>Les grilles texte de geone et de DeeSse sont lues aussi, de même qu’une simple matrice de nombres, dont la première ligne est au nord.</translation></message>
<message><source>geo-eas</source>
    <translation>geo-eas</translation></message>
<message><source>GSLIB or SGeMS file</source>
    <translation>Fichier GSLIB ou SGeMS</translation></message>
<message><source>A grid or a point set in text, or a zip that holds one.</source>
    <translation>Une grille ou un semis de points en texte, ou un zip qui en contient un.</translation></message>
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
<message><source>Draw a training image of channels, lenses, lobes or beds, or of a whole setting, in 2-D or 3-D.</source>
    <translation>Dessine une image d’entraînement de chenaux, de lentilles, de lobes ou de bancs, ou de tout un milieu de dépôt, en 2D ou 3D.</translation></message>
<message><source>Use it when you have a geological concept but no training image. Choose a preset, or the objects. Class 0 is the background, class 1 the objects, class 2 their levees, and other objects follow from 3.</source>
    <translation>À utiliser quand vous avez un concept géologique mais pas d’image d’entraînement. Choisissez un modèle type, ou les objets. La classe 0 est le fond, la classe 1 les objets, la classe 2 leurs levées, et les autres objets suivent à partir de 3.</translation></message>
<message><source>Lengths are in the grid's unit, or in cells if it has no georeferencing. Make the image several times larger than its objects, so that it shows each pattern many times.</source>
    <translation>Les longueurs sont dans l’unité de la grille, ou en cellules si elle n’est pas géoréférencée. Faites l’image plusieurs fois plus grande que ses objets, afin qu’elle montre chaque motif de nombreuses fois.</translation></message>
<message><source>object-based</source>
    <translation>méthode objet</translation></message>
<message><source>boolean</source>
    <translation>booléen</translation></message>
<message><source>Preset</source>
    <translation>Modèle type</translation></message>
<message><source>A geological setting, which gives the objects, their shapes and their proportions. What you change below still holds. The fan fines along its direction: use it with a trend and a rotation.</source>
    <translation>Un milieu de dépôt, qui fixe les objets, leurs formes et leurs proportions. Ce que vous changez ci-dessous reste valable. Le cône s’affine dans sa direction : utilisez-le avec une tendance et une rotation.</translation></message>
<message><source>none</source>
    <translation>aucun</translation></message>
<message><source>Objects</source>
    <translation>Objets</translation></message>
<message><source>Channels cross the whole image, and meanders do so in loops. Ellipses are lenses, and lobes are tongues that widen downstream. Beds are layers that swell and pinch out; in 2-D, bands.</source>
    <translation>Les chenaux traversent toute l’image, et les méandres le font en boucles. Les ellipses sont des lentilles, et les lobes des langues qui s’élargissent vers l’aval. Les bancs sont des couches qui s’épaississent et se biseautent ; en 2D, des bandes.</translation></message>
<message><source>Proportion</source>
    <translation>Proportion</translation></message>
<message><source>The share of the cells that the objects fill, without the levees.</source>
    <translation>La part des cellules qu’occupent les objets, sans les levées.</translation></message>
<message><source>Width</source>
    <translation>Largeur</translation></message>
<message><source>The mean width of an object. By default a thirtieth of the shorter side (in 3-D a twelfth), from 4 to 12 cells.</source>
    <translation>La largeur moyenne d’un objet. Par défaut, un trentième du petit côté (un douzième en 3D), de 4 à 12 cellules.</translation></message>
<message><source>Levee width</source>
    <translation>Largeur des levées</translation></message>
<message><source>The width of the levee on each side of a channel, or of the rim of another object. 0 draws none.</source>
    <translation>La largeur de la levée de chaque côté d’un chenal, ou de la bordure d’un autre objet. 0 n’en dessine aucune.</translation></message>
<message><source>Length</source>
    <translation>Longueur</translation></message>
<message><source>The wavelength of the bends of a channel or a bed, by default about ten widths, or the length of an ellipse or a lobe, by default three or two.</source>
    <translation>La longueur d’onde des ondulations d’un chenal ou d’un banc, par défaut environ dix largeurs, ou la longueur d’une ellipse ou d’un lobe, par défaut trois ou deux.</translation></message>
<message><source>Amplitude of the bends</source>
    <translation>Amplitude des méandres</translation></message>
<message><source>How far a channel or a bed typically swings to each side. For a channel, by default a seventh of the wavelength; 0 is straight.</source>
    <translation>L’écart typique d’un chenal ou d’un banc de chaque côté. Pour un chenal, par défaut un septième de la longueur d’onde ; 0 donne un tracé rectiligne.</translation></message>
<message><source>Thickness</source>
    <translation>Épaisseur</translation></message>
<message><source>In 3-D, the greatest thickness of an object, in the unit of the elevations. By default a sixth of the grid's height, from 2 to 8 layers.</source>
    <translation>En 3D, l’épaisseur maximale d’un objet, dans l’unité des altitudes. Par défaut, un sixième de la hauteur de la grille, de 2 à 8 niveaux.</translation></message>
<message><source>Other objects</source>
    <translation>Autres objets</translation></message>
<message><source>Further classes, which are drawn in the background, at sizes that go with the width.</source>
    <translation>Des classes supplémentaires, dessinées dans le fond, à des tailles liées à la largeur.</translation></message>
<message><source>Proportions of the other objects</source>
    <translation>Proportions des autres objets</translation></message>
<message><source>The share of all the cells that each fills, in their order, such as 0.1,0.2. Without it, 0.1 each.</source>
    <translation>La part de toutes les cellules qu’occupe chacun, dans leur ordre, par exemple 0.1,0.2. À défaut, 0.1 chacun.</translation></message>
<message><source>A GeoTIFF of classes, with one band a layer.</source>
    <translation>Un GeoTIFF de classes, avec une bande par niveau.</translation></message>
<message><source>Map thickness, depth, cover or transmissivity</source>
    <translation>Cartographier épaisseur, profondeur, couverture ou transmissivité</translation></message>
<message><source>Turn each 3-D realization into a map of thickness, depth, protective cover or transmissivity.</source>
    <translation>Faire de chaque réalisation 3D une carte d'épaisseur, de profondeur, de couverture protectrice ou de transmissivité.</translation></message>
<message><source>Use it for the maps that a client asks for. It writes one map a realization, and Summarize then gives their mean, their percentiles and probabilities, such as that of less than 5 m of clay above the aquifer.</source>
    <translation>À utiliser pour les cartes que demande un client. L'outil écrit une carte par réalisation, dont le résumé donne ensuite la moyenne, les percentiles et les probabilités, comme celle d'avoir moins de 5 m d'argile au-dessus de l'aquifère.</translation></message>
<message><source>thickness sums the chosen classes. depth runs from the ground to the first of them, and is nodata where there is none. cover sums the chosen classes, such as clay, above the first aquifer. transmissivity sums the conductivity times the thickness, as if the whole column were saturated.</source>
    <translation>L'épaisseur somme les classes choisies. La profondeur va du sol à la première d'entre elles, et vaut nodata là où il n'y en a pas. La couverture somme les classes choisies, comme l'argile, au-dessus du premier aquifère. La transmissivité somme la conductivité multipliée par l'épaisseur, comme si toute la colonne était saturée.</translation></message>
<message><source>thickness</source>
    <translation>épaisseur</translation></message>
<message><source>isopach</source>
    <translation>isopaque</translation></message>
<message><source>depth</source>
    <translation>profondeur</translation></message>
<message><source>cover</source>
    <translation>couverture</translation></message>
<message><source>transmissivity</source>
    <translation>transmissivité</translation></message>
<message><source>clay</source>
    <translation>argile</translation></message>
<message><source>A 3-D stack of facies or units. For transmissivity it may be a stack of conductivity.</source>
    <translation>Une pile 3D de faciès ou d'unités. Pour la transmissivité, ce peut être une pile de conductivité.</translation></message>
<message><source>Quantity</source>
    <translation>Grandeur</translation></message>
<message><source>What to map in each column.</source>
    <translation>Ce qu'il faut cartographier dans chaque colonne.</translation></message>
<message><source>Classes</source>
    <translation>Classes</translation></message>
<message><source>The classes to measure, by code or name and parted by commas. For cover, those that protect, such as clay. For transmissivity, all if left out.</source>
    <translation>Les classes à mesurer, par code ou par nom et séparées par des virgules. Pour la couverture, celles qui protègent, comme l'argile. Pour la transmissivité, toutes par défaut.</translation></message>
<message><source>Aquifer classes</source>
    <translation>Classes aquifères</translation></message>
<message><source>For cover: the classes that end it. By default any class that is no cover.</source>
    <translation>Pour la couverture : les classes qui y mettent fin. Par défaut, toute classe qui n'est pas de la couverture.</translation></message>
<message><source>Thinnest bed that counts</source>
    <translation>Plus mince couche prise en compte</translation></message>
<message><source>For depth and cover: a thinner bed is passed over, so that a stringer of sand is not the first aquifer.</source>
    <translation>Pour la profondeur et la couverture : une couche plus mince est ignorée, afin qu'une passée de sable ne soit pas le premier aquifère.</translation></message>
<message><source>For the transmissivity of classes: a table with a row for each, and the columns code and k.</source>
    <translation>Pour la transmissivité de classes : une table avec une ligne pour chacune, et les colonnes code et k.</translation></message>
<message><source>Maps</source>
    <translation>Cartes</translation></message>
<message><source>A 2-D stack with one map a realization.</source>
    <translation>Une pile 2D avec une carte par réalisation.</translation></message>
<message><source>Match observed heads</source>
    <translation>Caler sur les charges observées</translation></message>
<message><source>Change realizations until their flow models agree with observed heads, and keep their patterns.</source>
    <translation>Modifier des réalisations jusqu’à ce que leurs modèles d’écoulement s’accordent aux charges observées, en préservant leurs motifs.</translation></message>
<message><source>Use it when a model must honour measured heads, or the drawdowns of pumping tests. Parts of each realization are drawn anew from the training image until its heads agree with the observed ones within their error. The hard data and all conditions hold throughout.</source>
    <translation>À utiliser quand un modèle doit respecter des charges mesurées, ou les rabattements d’essais de pompage. Des parties de chaque réalisation sont tirées à nouveau de l’image d’entraînement jusqu’à ce que ses charges s’accordent aux observations, à leur erreur près. Les données dures et toutes les conditions restent respectées.</translation></message>
<message><source>Give the stack of a simulation, with the image, the hard data and any other layers that it was made from. Its settings are read from the stack. Give the boundaries as for Export to MODFLOW 6, or your own model.</source>
    <translation>Donnez la pile d’une simulation, avec l’image, les données dures et les autres couches dont elle est issue. Ses réglages sont lus dans la pile. Donnez les conditions aux limites comme pour Exporter vers MODFLOW 6, ou votre propre modèle.</translation></message>
<message><source>No geology makes up for wrong conductivities or recharge, so those can be adjusted too. Export to MODFLOW 6 then applies each realization's own.</source>
    <translation>Aucune géologie ne compense des conductivités ou une recharge fausses : elles peuvent donc être ajustées aussi. Exporter vers MODFLOW 6 applique alors celles de chaque réalisation.</translation></message>
<message><source>Each realization takes hundreds of flow runs. The log says at the start how long that will be, and a run that is stopped goes on when it is started again. A realization that does not get there is named as not matched.</source>
    <translation>Chaque réalisation demande des centaines de calculs d’écoulement. Le journal annonce la durée dès le début, et un calcul interrompu reprend quand on le relance. Une réalisation qui n’aboutit pas est signalée comme non calée.</translation></message>
<message><source>inverse</source>
    <translation>inversion</translation></message>
<message><source>history matching</source>
    <translation>calage d’historique</translation></message>
<message><source>drawdown</source>
    <translation>rabattement</translation></message>
<message><source>pumping test</source>
    <translation>essai de pompage</translation></message>
<message><source>The stack of a simulation, in 2-D or 3-D. As many are matched as it holds.</source>
    <translation>La pile d’une simulation, en 2D ou en 3D. Toutes ses réalisations sont calées.</translation></message>
<message><source>The image that the realizations were made from.</source>
    <translation>L’image dont les réalisations sont issues.</translation></message>
<message><source>Points with the field head, and perhaps screens as for wells.</source>
    <translation>Des points avec le champ head, et éventuellement des crépines comme pour les puits.</translation></message>
<message><source>Error of the heads</source>
    <translation>Erreur des charges</translation></message>
<message><source>The standard deviation within which a head need only be met: that of the measurement, with what the model's cells and boundaries get wrong. If left out, 2% of the range of the observed heads.</source>
    <translation>L’écart type auquel une charge doit être respectée : celui de la mesure, avec ce que les mailles et les limites du modèle représentent mal. Par défaut, 2 % de l’étendue des charges observées.</translation></message>
<message><source>Drawdowns of pumping tests</source>
    <translation>Rabattements d’essais de pompage</translation></message>
<message><source>With a transient model of yours: a point for each reading, with the fields time and drawdown. Both count from the end of the first stress period if that is steady, and else from the model's start.</source>
    <translation>Avec votre modèle transitoire : un point par mesure, avec les champs time et drawdown. Tous deux se comptent depuis la fin de la première période si elle est permanente, et sinon depuis le début du modèle.</translation></message>
<message><source>Error of the drawdowns</source>
    <translation>Erreur des rabattements</translation></message>
<message><source>Their standard deviation. If left out, the error of the heads, or else 2% of the drawdowns' range.</source>
    <translation>Leur écart type. Par défaut, l’erreur des charges, ou sinon 2 % de l’étendue des rabattements.</translation></message>
<message><source>Factor by which conductivities may be wrong</source>
    <translation>Facteur d’erreur possible sur les conductivités</translation></message>
<message><source>With 3, each class's conductivity may be adjusted between a third and three times that of the table. Classes may have their own, as in sand=2,clay=10. If left out, none is adjusted.</source>
    <translation>Avec 3, la conductivité de chaque classe peut être ajustée entre le tiers et le triple de celle de la table. Chaque classe peut avoir le sien, comme dans sand=2,clay=10. Par défaut, aucune n’est ajustée.</translation></message>
<message><source>Factor by which the recharge may be wrong</source>
    <translation>Facteur d’erreur possible sur la recharge</translation></message>
<message><source>With 2, the recharge may be adjusted between half and twice what is given.</source>
    <translation>Avec 2, la recharge peut être ajustée entre la moitié et le double de la valeur donnée.</translation></message>
<message><source>Most flow runs for a realization</source>
    <translation>Nombre maximal de calculs d’écoulement par réalisation</translation></message>
<message><source>A search ends when its realization is matched, or after so many runs.</source>
    <translation>Une recherche s’arrête quand sa réalisation est calée, ou après ce nombre de calculs.</translation></message>
<message><source>Share of the wells to hold out</source>
    <translation>Part des puits à réserver</translation></message>
<message><source>Each realization is first matched without these wells, and the report says how well it predicts them. It is then matched to all. None are held out of fewer than 10, or without a report.</source>
    <translation>Chaque réalisation est d’abord calée sans ces puits, et le rapport indique comment elle les prédit. Elle est ensuite calée sur tous. Aucun n’est réservé s’il y en a moins de 10, ou sans rapport.</translation></message>
<message><source>How many realizations are matched side by side; one a processor if left out.</source>
    <translation>Le nombre de réalisations calées en parallèle ; par défaut, une par processeur.</translation></message>
<message><source>The address of a Dask cluster that you trust, as tcp://host:8786, to match them there.</source>
    <translation>L’adresse d’une grappe Dask de confiance, sous la forme tcp://host:8786, pour y faire le calage.</translation></message>
<message><source>Matched realizations</source>
    <translation>Réalisations calées</translation></message>
<message><source>Report of the match</source>
    <translation>Rapport du calage</translation></message>
<message><source>A page with the misfit before and after, the residuals on a map, what changed in the probabilities, how well held-out heads are predicted, and whether the patterns survived.</source>
    <translation>Une page avec l’écart avant et après, les résidus sur une carte, ce qui a changé dans les probabilités, la prédiction des charges réservées, et la préservation des motifs.</translation></message>
<message><source>Realizations that are matched</source>
    <translation>Réalisations qui sont calées</translation></message>
<message><source>Median misfit, in errors</source>
    <translation>Écart médian, en erreurs</translation></message>
<message><source>Mean number of flow runs for a realization</source>
    <translation>Nombre moyen de calculs d’écoulement par réalisation</translation></message>
<message><source>Make a training image from polygons</source>
    <translation>Créer une image d’entraînement à partir de polygones</translation></message>
<message><source>Turn polygons that you have drawn or mapped into a training image, with names and colours.</source>
    <translation>Transforme des polygones dessinés ou cartographiés en image d’entraînement, avec noms et couleurs.</translation></message>
<message><source>Use it for a sketch of your geological concept, or for the map of an analogue. Draw the bodies as polygons, with their class in a field. What no polygon covers becomes the background class, and where polygons overlap the later one lies on top.</source>
    <translation>À utiliser pour un croquis de votre concept géologique, ou pour la carte d’un analogue. Dessinez les corps en polygones, avec leur classe dans un champ. Ce qu’aucun polygone ne couvre devient la classe de fond, et là où des polygones se recouvrent, le dernier est au-dessus.</translation></message>
<message><source>Draw each kind of body many times, over an area several times its size: a simulation can only repeat what the image shows.</source>
    <translation>Dessinez chaque type de corps de nombreuses fois, sur une surface plusieurs fois plus grande que lui : une simulation ne peut que répéter ce que montre l’image.</translation></message>
<message><source>rasterize</source>
    <translation>rastériser</translation></message>
<message><source>polygons</source>
    <translation>polygones</translation></message>
<message><source>sketch</source>
    <translation>croquis</translation></message>
<message><source>draw</source>
    <translation>dessiner</translation></message>
<message><source>Polygons</source>
    <translation>Polygones</translation></message>
<message><source>The bodies, such as channels or lenses.</source>
    <translation>Les corps, par exemple des chenaux ou des lentilles.</translation></message>
<message><source>Class field</source>
    <translation>Champ de classe</translation></message>
<message><source>The field with each polygon's class, as a name or a whole number. It may be left out where it has a usual name, such as facies, or where the layer has no fields.</source>
    <translation>Le champ qui donne la classe de chaque polygone, par un nom ou un nombre entier. Il peut être omis s’il porte un nom usuel, comme facies, ou si la couche n’a aucun champ.</translation></message>
<message><source>The side of a cell, in the unit of the layer's CRS. Make the thinnest body at least three cells wide. Without it, the image is about 250 cells across.</source>
    <translation>Le côté d’une cellule, dans l’unité du SCR de la couche. Donnez au corps le plus mince au moins trois cellules de large. À défaut, l’image fait environ 250 cellules de côté.</translation></message>
<message><source>The name or the code of the class between the polygons. Without it, that is a class of its own, with the lowest free code from 0.</source>
    <translation>Le nom ou le code de la classe entre les polygones. À défaut, c’est une classe à part, avec le plus petit code libre à partir de 0.</translation></message>
<message><source>The image's area, in the layer's CRS. Without it, that of the polygons.</source>
    <translation>La surface de l’image, dans le SCR de la couche. À défaut, celle des polygones.</translation></message>
<message><source>The coordinate system of the extent and the image. Without it, the layer's.</source>
    <translation>Le système de coordonnées de l’emprise et de l’image. À défaut, celui de la couche.</translation></message>
<message><source>A table with a name and a code in each row. Without it, names get the codes from 1 in the order of the alphabet.</source>
    <translation>Une table avec un nom et un code par ligne. À défaut, les noms reçoivent les codes à partir de 1, dans l’ordre alphabétique.</translation></message>
<message><source>A GeoTIFF of classes.</source>
    <translation>Un GeoTIFF de classes.</translation></message>
<message><source>Simulate by image quilting</source>
    <translation>Simuler par assemblage d’images (quilting)</translation></message>
<message><source>Make equally likely maps that look like a training image and honour hard data.</source>
    <translation>Produit des cartes équiprobables qui ressemblent à une image d’entraînement et respectent les données de conditionnement.</translation></message>
<message><source>Start with this method: it suits classes and continuous values, in 2-D and 3-D. It joins patches of the training image along the cuts where they fit best, and quilts again wherever it missed a datum or broke a body.</source>
    <translation>Commencez par cette méthode : elle convient aux classes et aux valeurs continues, en 2D et en 3D. Elle joint des pièces de l’image d’entraînement le long des découpes où elles s’ajustent le mieux, et recommence là où elle a manqué une donnée ou rompu un corps.</translation></message>
<message><source>Only the training image is required. Add points as hard data, and a raster or an extent for the grid. Then summarize the realizations to get probability maps, and validate them.</source>
    <translation>Seule l’image d’entraînement est obligatoire. Ajoutez des points comme données de conditionnement, et un raster ou une emprise pour la grille. Résumez ensuite les réalisations pour obtenir des cartes de probabilité, et validez-les.</translation></message>
<message><source>quilting</source>
    <translation>assemblage</translation></message>
<message><source>The cells that neighbouring patches share, such as 8, or 8x6x2 for x, y and z. Without it, about a sixth of the patch.</source>
    <translation>Les cellules communes à deux pièces voisines, par exemple 8, ou 8x6x2 pour x, y et z. À défaut, environ un sixième de la pièce.</translation></message>
<message><source>Make a 3-D scene</source>
    <translation>Créer une scène 3D</translation></message>
<message><source>Turn a 3-D result into fences, bodies and borehole columns for QGIS's 3-D view.</source>
    <translation>Transformer un résultat 3D en panneaux, corps et colonnes de forage pour la vue 3D de QGIS.</translation></message>
<message><source>Use it to turn a model in your hands. Give lines for fences, classes or a threshold for bodies, or both. With neither, it draws three fences each way.</source>
    <translation>Sert à examiner un modèle sous tous les angles. Donnez des lignes pour les panneaux, des classes ou un seuil pour les corps, ou les deux. Sans rien de cela, trois panneaux sont tracés dans chaque direction.</translation></message>
<message><source>The layers have true elevations, and carry their colours with them. In QGIS, Plugins → Terraquilt → Show in 3-D opens the view, with a fitting exaggeration.</source>
    <translation>Les couches ont leurs altitudes réelles et portent leurs couleurs. Dans QGIS, Extensions → Terraquilt → Afficher en 3D ouvre la vue, avec une exagération adaptée.</translation></message>
<message><source>fence</source>
    <translation>coupes croisées</translation></message>
<message><source>voxel</source>
    <translation>voxel</translation></message>
<message><source>isosurface</source>
    <translation>isosurface</translation></message>
<message><source>solid</source>
    <translation>solide</translation></message>
<message><source>view</source>
    <translation>vue</translation></message>
<message><source>3-D result</source>
    <translation>Résultat 3D</translation></message>
<message><source>Realizations, a summary or a training image in 3-D, as Terraquilt wrote it.</source>
    <translation>Des réalisations, un résumé ou une image d’entraînement en 3D, tels que Terraquilt les a écrits.</translation></message>
<message><source>Lines of the fences</source>
    <translation>Lignes des panneaux</translation></message>
<message><source>A fence stands along each line. Lines may bend.</source>
    <translation>Un panneau se dresse le long de chaque ligne. Les lignes peuvent être brisées.</translation></message>
<message><source>The lines that importboreholes writes, or any lines with Z and a field called value.</source>
    <translation>Les lignes écrites par importboreholes, ou toutes lignes avec Z et un champ nommé value.</translation></message>
<message><source>Classes of the bodies</source>
    <translation>Classes des corps</translation></message>
<message><source>The classes whose outer faces are drawn, by code or name, parted by commas.</source>
    <translation>Les classes dont les faces extérieures sont tracées, par code ou par nom, séparées par des virgules.</translation></message>
<message><source>Threshold of the bodies</source>
    <translation>Seuil des corps</translation></message>
<message><source>With classes, a body holds the cells where its class is more probable than this, from 0 to 1. Without them, it holds the cells whose value in the shown map is above this.</source>
    <translation>Avec des classes, un corps contient les cellules où sa classe est plus probable que ce seuil, de 0 à 1. Sans elles, il contient les cellules dont la valeur sur la carte affichée le dépasse.</translation></message>
<message><source>Realization to show</source>
    <translation>Réalisation à montrer</translation></message>
<message><source>The realization to draw, counted from 1. The first if left out.</source>
    <translation>La réalisation à tracer, comptée à partir de 1. La première par défaut.</translation></message>
<message><source>Map to show</source>
    <translation>Carte à montrer</translation></message>
<message><source>For a summary: the map to draw, by its number or part of its name. Without it, the most likely class, or else a probability or the mean.</source>
    <translation>Pour un résumé : la carte à tracer, par son numéro ou une partie de son nom. Par défaut, la classe la plus probable, sinon une probabilité ou la moyenne.</translation></message>
<message><source>Vertical exaggeration</source>
    <translation>Exagération verticale</translation></message>
<message><source>How many times the view stretches heights. Without it, a round number that fits. Coordinates stay true.</source>
    <translation>De combien de fois la vue étire les hauteurs. Par défaut, un nombre rond adapté. Les coordonnées restent vraies.</translation></message>
<message><source>Scene</source>
    <translation>Scène</translation></message>
<message><source>A GeoPackage with the layers fences, bodies and boreholes.</source>
    <translation>Un GeoPackage avec les couches fences, bodies et boreholes.</translation></message>
<message><source>Cut a section</source>
    <translation>Tracer une coupe</translation></message>
<message><source>Cut realizations or their summary along lines, as a picture and a raster.</source>
    <translation>Couper des réalisations ou leur résumé le long de lignes, en une figure et un raster.</translation></message>
<message><source>Use it to see a 3-D result as a geologist draws it: with true elevations, the aquifer's top and bottom, and the boreholes nearby. Draw the line in a scratch layer; it may bend, and the section runs from its start.</source>
    <translation>Utilisez-le pour voir un résultat 3D comme un géologue le dessine : avec les altitudes vraies, le toit et la base de l’aquifère, et les forages voisins. Dessinez la ligne dans une couche temporaire ; elle peut être brisée, et la coupe part de son début.</translation></message>
<message><source>The raster has a band for each realization or map. Its x is the distance along the line and its y the elevation, so it has no CRS. Only the cells under the line are read, so the input may be larger than memory. Several lines follow each other along x, with an empty column between them.</source>
    <translation>Le raster a une bande par réalisation ou par carte. Son x est la distance le long de la ligne et son y l’altitude : il n’a donc pas de SCR. Seules les cellules sous la ligne sont lues, si bien que l’entrée peut dépasser la mémoire. Plusieurs lignes se suivent en x, séparées par une colonne vide.</translation></message>
<message><source>profile</source>
    <translation>profil</translation></message>
<message><source>elevation</source>
    <translation>altitude</translation></message>
<message><source>Line</source>
    <translation>Ligne</translation></message>
<message><source>One line, or several. A field called name names them.</source>
    <translation>Une ligne, ou plusieurs. Un champ nommé name leur donne leur nom.</translation></message>
<message><source>Boreholes to draw on the picture: the lines that importboreholes writes, or any lines or points with Z and a field called value.</source>
    <translation>Les forages à dessiner sur la figure : les lignes écrites par importboreholes, ou des lignes ou des points quelconques avec Z et un champ nommé value.</translation></message>
<message><source>Water levels</source>
    <translation>Niveaux d’eau</translation></message>
<message><source>A raster of the elevation of the water table, drawn as a line, or wells with that elevation, drawn as triangles where they are near the line.</source>
    <translation>Un raster de l’altitude de la nappe, tracé comme une ligne, ou des puits portant cette altitude, tracés comme des triangles quand ils sont proches de la ligne.</translation></message>
<message><source>Field of the water levels</source>
    <translation>Champ des niveaux d’eau</translation></message>
<message><source>The wells' field that holds the elevation of the water. Without it, one called head or water level.</source>
    <translation>Le champ des puits qui contient l’altitude de l’eau. Par défaut, un champ nommé head ou water level.</translation></message>
<message><source>How many times heights are stretched in the picture. Without it, a round number that fills the page.</source>
    <translation>Le facteur d’étirement des hauteurs sur la figure. À défaut, un nombre rond qui remplit la page.</translation></message>
<message><source>Borehole distance</source>
    <translation>Distance des forages</translation></message>
<message><source>How far from the line a borehole may be, in the grid's unit; in metres if that is degrees. By default a fiftieth of the section's length, and at least two cells.</source>
    <translation>La distance maximale d’un forage à la ligne, dans l’unité de la grille ; en mètres si celle-ci est en degrés. Par défaut un cinquantième de la longueur de la coupe, et au moins deux cellules.</translation></message>
<message><source>A raster of elevations to draw as a line, such as the ground. Without it, the top of the cells that have values is drawn.</source>
    <translation>Un raster d’altitudes à tracer comme une ligne, par exemple le sol. À défaut, le toit des cellules qui ont une valeur est tracé.</translation></message>
<message><source>A raster of elevations to draw as a line, such as the bedrock. Without it, the bottom of the cells that have values is drawn.</source>
    <translation>Un raster d’altitudes à tracer comme une ligne, par exemple le substratum. À défaut, la base des cellules qui ont une valeur est tracée.</translation></message>
<message><source>The realization in the picture, counted from 1. The first if left out. The raster holds them all.</source>
    <translation>La réalisation de la figure, comptée à partir de 1. La première par défaut. Le raster les contient toutes.</translation></message>
<message><source>For a summary: the one map to show in the picture, by its number or part of its name, such as sand or entropy. Without it, the most likely class and the probabilities, or the mean and the standard deviation.</source>
    <translation>Pour un résumé : la seule carte à montrer sur la figure, par son numéro ou une partie de son nom, comme sand ou entropy. À défaut, la classe la plus probable et les probabilités, ou la moyenne et l’écart type.</translation></message>
<message><source>Title</source>
    <translation>Titre</translation></message>
<message><source>A heading for the picture. Each panel is named after what it shows in any case.</source>
    <translation>Un titre pour la figure. Chaque panneau est de toute façon nommé d’après ce qu’il montre.</translation></message>
<message><source>Section</source>
    <translation>Coupe</translation></message>
<message><source>A GeoTIFF of distance and elevation, with one band a realization or map.</source>
    <translation>Un GeoTIFF en distance et altitude, avec une bande par réalisation ou par carte.</translation></message>
<message><source>Picture</source>
    <translation>Figure</translation></message>
<message><source>A PNG, SVG or PDF file with a legend.</source>
    <translation>Un fichier PNG, SVG ou PDF avec une légende.</translation></message>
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
<message><source>Triangles in a data event</source>
    <translation>Triangles par configuration de données</translation></message>
<message><source>For the method contours: the paper's N, an odd number. An event follows a contour through at most so many triangles. Without it, only the radius ends an event.</source>
    <translation>Pour la méthode contours : le N de l’article, un nombre impair. Une configuration suit un contour à travers ce nombre de triangles au plus. À défaut, seul le rayon la limite.</translation></message>
<message><source>Tolerance of a match</source>
    <translation>Tolérance d’une correspondance</translation></message>
<message><source>For continuous values and any method but auto: the paper's ε. An event matches where its root mean square difference is within this share of the range of the values. Without it, 0.05.</source>
    <translation>Pour des valeurs continues et toute méthode sauf auto : le ε de l’article. Une configuration correspond là où son écart quadratique moyen ne dépasse pas cette part de l’étendue des valeurs. À défaut, 0,05.</translation></message>
<message><source>Ranking</source>
    <translation>Classement</translation></message>
<message><source>A table with the image, its compatibility, its rank and the confidence that it is the best.</source>
    <translation>Une table avec l’image, sa compatibilité, son rang et la confiance qu’elle soit la meilleure.</translation></message>
<message><source>The winner, ready to feed to a simulation.</source>
    <translation>La gagnante, prête à servir dans une simulation.</translation></message>
<message><source>Second best training image</source>
    <translation>Deuxième meilleure image d’entraînement</translation></message>
<message><source>With the best and the third, a shortlist for cross-validation.</source>
    <translation>Avec la meilleure et la troisième, une présélection pour la validation croisée.</translation></message>
<message><source>Third best training image</source>
    <translation>Troisième meilleure image d’entraînement</translation></message>
<message><source>The last of the shortlist. With two candidates it is the second again.</source>
    <translation>La dernière de la présélection. Avec deux candidates, c’est de nouveau la deuxième.</translation></message>
<message><source>Contours</source>
    <translation>Contours</translation></message>
<message><source>Lines along the transitions between the samples' classes, or across thresholds of their values.</source>
    <translation>Des lignes le long des transitions entre les classes des échantillons, ou aux seuils de leurs valeurs.</translation></message>
<message><source>Data events</source>
    <translation>Configurations de données</translation></message>
<message><source>The groups of samples that were sought in the images, each with the image that it favours.</source>
    <translation>Les groupes d’échantillons recherchés dans les images, chacun avec l’image qu’il favorise.</translation></message>
<message><source>A page with thumbnails of the candidates and a bar chart.</source>
    <translation>Une page avec les vignettes des candidates et un diagramme en barres.</translation></message>
<message><source>Confidence in the best image</source>
    <translation>Confiance dans la meilleure image</translation></message>
<message><source>Simulate units and bedrock</source>
    <translation>Simuler les unités et le substratum</translation></message>
<message><source>Simulate the surfaces of a pile of units, or the bedrock under a cover, from borehole logs.</source>
    <translation>Simuler les surfaces d'un empilement d'unités, ou le substratum sous une couverture, à partir de logs de forages.</translation></message>
<message><source>Use it before simulating facies, wherever the base of the aquifer is uncertain. For a cover over bedrock, name the classes that are rock. For more units, give a table of them, the youngest first.</source>
    <translation>À utiliser avant de simuler les faciès, partout où la base de l'aquifère est incertaine. Pour une couverture sur un substratum, nommez les classes qui sont de la roche. Pour davantage d'unités, donnez-en la table, la plus récente en premier.</translation></message>
<message><source>Each contact in a log is honoured. A hole that stops short bounds the surfaces below it, and a unit that is missing from a log was eroded or never laid. Each surface is a Gaussian field whose variogram is fitted to the contacts and the bounds together. Surfaces never cross, and stay under the ground.</source>
    <translation>Chaque contact d'un log est respecté. Un forage arrêté trop tôt borne les surfaces situées au-dessous, et une unité absente d'un log a été érodée ou ne s'est jamais déposée. Chaque surface est un champ gaussien dont le variogramme est ajusté à la fois aux contacts et aux bornes. Les surfaces ne se croisent jamais, et restent sous le sol.</translation></message>
<message><source>Give the result to a simulation as its units, to fill each with facies.</source>
    <translation>Donnez le résultat à une simulation comme ses unités, pour remplir chacune de faciès.</translation></message>
<message><source>bedrock</source>
    <translation>substratum</translation></message>
<message><source>stratigraphy</source>
    <translation>stratigraphie</translation></message>
<message><source>unit</source>
    <translation>unité</translation></message>
<message><source>surface</source>
    <translation>surface</translation></message>
<message><source>rockhead</source>
    <translation>toit du rocher</translation></message>
<message><source>erosion</source>
    <translation>érosion</translation></message>
<message><source>geological model</source>
    <translation>modèle géologique</translation></message>
<message><source>The lines that Import boreholes writes, or a table of intervals. Their values are units or lithologies, as codes or names.</source>
    <translation>Les lignes qu'écrit l'import des forages, ou une table d'intervalles. Leurs valeurs sont des unités ou des lithologies, en codes ou en noms.</translation></message>
<message><source>Classes that are bedrock</source>
    <translation>Classes du substratum</translation></message>
<message><source>For one cover over bedrock: the lithologies that are rock, by code or name and parted by commas, such as granite, shale. A boulder counts as cover, and a seam of clay as bedrock.</source>
    <translation>Pour une seule couverture sur un substratum : les lithologies qui sont de la roche, par code ou par nom et séparées par des virgules, comme granite, schiste. Un bloc compte comme couverture, et une passée d’argile comme substratum.</translation></message>
<message><source>Table of units</source>
    <translation>Table des unités</translation></message>
<message><source>For a pile: a row for each unit, the youngest first, with the columns code, name and base. A base erodes the older units, or onlaps them. If the logs hold lithologies, list each unit's in a column called classes.</source>
    <translation>Pour un empilement : une ligne par unité, la plus récente en premier, avec les colonnes code, name et base. Une base érode les unités plus anciennes (erodes), ou s'y appuie en biseau (onlaps). Si les logs contiennent des lithologies, listez celles de chaque unité dans une colonne nommée classes.</translation></message>
<message><source>A raster of elevations, such as a DEM. Without it, the ground is interpolated between the tops of the logs.</source>
    <translation>Un raster d'altitudes, comme un MNT. Sans lui, le sol est interpolé entre les sommets des logs.</translation></message>
<message><source>Geological map</source>
    <translation>Carte géologique</translation></message>
<message><source>Polygons that say which unit is at the ground. They need not cover the grid. With bedrock classes, they may be just the outcrops of the rock.</source>
    <translation>Des polygones qui disent quelle unité affleure. Ils n'ont pas à couvrir la grille. Avec des classes de substratum, ce peuvent être les seuls affleurements de la roche.</translation></message>
<message><source>Unit field of the map</source>
    <translation>Champ des unités de la carte</translation></message>
<message><source>The field with each polygon's unit, by code or name. A field called unit, code or name is found without it.</source>
    <translation>Le champ de l'unité de chaque polygone, par code ou par nom. Un champ nommé unit, code ou name est trouvé sans lui.</translation></message>
<message><source>Your own surfaces</source>
    <translation>Vos propres surfaces</translation></message>
<message><source>Rasters of the elevation of a unit's base, which stand in for the simulated one. Where one is nodata, the base is simulated.</source>
    <translation>Des rasters de l'altitude de la base d'une unité, qui remplacent la base simulée. Là où l'un d'eux vaut nodata, la base est simulée.</translation></message>
<message><source>Units of your own surfaces</source>
    <translation>Unités de vos propres surfaces</translation></message>
<message><source>The unit whose base each of your surfaces is, by code or name and parted by commas. Without it, they are the deepest bases, in the pile's order.</source>
    <translation>L'unité dont chacune de vos surfaces est la base, par code ou par nom et séparées par des virgules. Par défaut, ce sont les bases les plus profondes, dans l'ordre de l'empilement.</translation></message>
<message><source>The side of a cell, in the unit of the output's CRS. By default about a hundredth of the extent.</source>
    <translation>Le côté d'une cellule, dans l'unité du SCR de sortie. Par défaut, environ le centième de l'emprise.</translation></message>
<message><source>The thickness of each layer, in the unit of the elevations. By default about a twentieth of a usual hole, unless that gives over 200 layers.</source>
    <translation>L’épaisseur de chaque couche, dans l’unité des altitudes. Par défaut, environ le vingtième d’un forage courant, sauf si cela donne plus de 200 couches.</translation></message>
<message><source>A 3-D stack of the units' codes, which is nodata above the ground.</source>
    <translation>Une pile 3D des codes des unités, qui vaut nodata au-dessus du sol.</translation></message>
<message><source>Bases of the units</source>
    <translation>Bases des unités</translation></message>
<message><source>A 2-D stack of the elevation of the base of each unit but the last, realization by realization.</source>
    <translation>Une pile 2D de l'altitude de la base de chaque unité sauf la dernière, réalisation par réalisation.</translation></message>
<message><source>A page with the units' volumes, and each surface's variogram, mean and spread.</source>
    <translation>Une page avec les volumes des unités, et le variogramme, la moyenne et la dispersion de chaque surface.</translation></message>
<message><source>Slice at an elevation or depth</source>
    <translation>Trancher à une altitude ou une profondeur</translation></message>
<message><source>Map realizations or their summary at one elevation, or at one depth below the top.</source>
    <translation>Cartographie des réalisations ou leur résumé à une altitude, ou à une profondeur sous le toit.</translation></message>
<message><source>Use it to get an ordinary map from a 3-D result, such as the probability of clay 5 m below the ground. Give either an elevation or a depth. A 2-D result needs neither, and gets a picture for a report.</source>
    <translation>Sert à tirer une carte ordinaire d’un résultat 3D, par exemple la probabilité d’argile à 5 m sous le sol. Donnez soit une altitude, soit une profondeur. Un résultat 2D n’a besoin d’aucune des deux, et reçoit une figure pour un rapport.</translation></message>
<message><source>The output has a band for each realization or map, so a slice of realizations can go on to summarize.</source>
    <translation>La sortie a une bande par réalisation ou par carte : une tranche de réalisations peut donc passer ensuite dans summarize.</translation></message>
<message><source>horizontal</source>
    <translation>horizontal</translation></message>
<message><source>level</source>
    <translation>niveau</translation></message>
<message><source>layer</source>
    <translation>couche</translation></message>
<message><source>The elevation of a flat slice, in the unit of the layers.</source>
    <translation>L’altitude d’une tranche horizontale, dans l’unité des niveaux.</translation></message>
<message><source>Depth below the top</source>
    <translation>Profondeur sous le toit</translation></message>
<message><source>The depth of a slice that follows the top, in the unit of the layers.</source>
    <translation>La profondeur d’une tranche qui suit le toit, dans l’unité des niveaux.</translation></message>
<message><source>Boreholes or wells to mark on the picture, with their names where there is room.</source>
    <translation>Les forages ou puits à marquer sur la figure, avec leur nom là où il y a de la place.</translation></message>
<message><source>A raster of the elevations that the depth is measured from, such as the ground. Without it, the depth is measured from the top of the highest cell that has a value.</source>
    <translation>Un raster des altitudes à partir desquelles la profondeur est mesurée, par exemple le sol. À défaut, elle est mesurée depuis le toit de la plus haute cellule qui a une valeur.</translation></message>
<message><source>Slice at every depth</source>
    <translation>Trancher à toutes les profondeurs</translation></message>
<message><source>Write a 3-D raster that hangs from the top, in place of one slice: its elevations are minus the depths.</source>
    <translation>Écrire, au lieu d’une seule tranche, un raster 3D suspendu au toit : ses altitudes sont les profondeurs changées de signe.</translation></message>
<message><source>Slice</source>
    <translation>Tranche</translation></message>
<message><source>A GeoTIFF with one band a realization or map.</source>
    <translation>Un GeoTIFF avec une bande par réalisation ou par carte.</translation></message>
<message><source>Summarize realizations</source>
    <translation>Résumer des réalisations</translation></message>
<message><source>Turn a stack of realizations into maps of probability, or of mean and spread, and into totals.</source>
    <translation>Transforme une pile de réalisations en cartes de probabilité, ou de moyenne et de dispersion, et en totaux.</translation></message>
<message><source>Use it after a simulation, to see what the realizations agree on and where they are uncertain.</source>
    <translation>À utiliser après une simulation, pour voir sur quoi les réalisations s’accordent et où elles sont incertaines.</translation></message>
<message><source>For classes, the bands are the probability of each class in ascending order of code, the most likely class and the entropy in bits. For continuous values they are the mean, the standard deviation, P10, P50 and P90, and the probability of exceeding the threshold if one is given. A 3-D stack is summarized layer by layer. The stack is read in windows, so it may be larger than memory.</source>
    <translation>Pour des classes, les bandes sont la probabilité de chaque classe par code croissant, la classe la plus probable et l’entropie en bits. Pour des valeurs continues, ce sont la moyenne, l’écart type, P10, P50 et P90, et la probabilité de dépasser le seuil s’il est donné. Une pile 3D est résumée niveau par niveau. La pile est lue par fenêtres, et peut donc dépasser la taille de la mémoire.</translation></message>
<message><source>The totals say how much there is of each class, as an area or a volume, with its uncertainty. The log says whether there are enough realizations.</source>
    <translation>Les totaux donnent la quantité de chaque classe, en surface ou en volume, avec son incertitude. Le journal indique si les réalisations sont assez nombreuses.</translation></message>
<message><source>volume</source>
    <translation>volume</translation></message>
<message><source>totals</source>
    <translation>totaux</translation></message>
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
<message><source>A stack with one band a realization, from Terraquilt or from other software.</source>
    <translation>Une pile avec une bande par réalisation, issue de Terraquilt ou d’un autre logiciel.</translation></message>
<message><source>More stacks of the same run</source>
    <translation>Autres piles de la même simulation</translation></message>
<message><source>Stacks with further realizations, such as those of a run that was extended. They are summarized together with the first. In a shell and in Python they may also follow it in the input.</source>
    <translation>Piles contenant d’autres réalisations, par exemple celles d’une simulation prolongée. Elles sont résumées avec la première. Dans un terminal et en Python, elles peuvent aussi la suivre dans l’entrée.</translation></message>
<message><source>For continuous values: adds a map of the probability that the value is above this one.</source>
    <translation>Pour des valeurs continues : ajoute une carte de la probabilité que la valeur dépasse celle-ci.</translation></message>
<message><source>Below the threshold</source>
    <translation>Sous le seuil</translation></message>
<message><source>Give the probability and the totals of values below the threshold, such as too thin a cover.</source>
    <translation>Donner la probabilité et les totaux des valeurs inférieures au seuil, comme une couverture trop mince.</translation></message>
<message><source>Polygons for the totals</source>
    <translation>Polygones des totaux</translation></message>
<message><source>Areas such as catchments or licences, each of which gets its own totals. A cell counts where its centre lies. Without them, the totals are those of the whole grid.</source>
    <translation>Des zones comme des bassins versants ou des concessions, dont chacune reçoit ses propres totaux. Une cellule compte là où se trouve son centre. À défaut, les totaux sont ceux de toute la grille.</translation></message>
<message><source>Name field</source>
    <translation>Champ du nom</translation></message>
<message><source>The field that names each polygon in the totals. Without it, a field called name, label or id is used.</source>
    <translation>Le champ qui nomme chaque polygone dans les totaux. À défaut, un champ nommé name, label ou id est utilisé.</translation></message>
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
<message><source>Totals</source>
    <translation>Totaux</translation></message>
<message><source>A table with the area of each class, or above the threshold, as P10, P50 and P90 over the realizations. In 3-D it is the volume. P10 is the low figure.</source>
    <translation>Une table de la surface de chaque classe, ou au-dessus du seuil, en P10, P50 et P90 sur les réalisations. En 3D, c’est le volume. P10 est la valeur basse.</translation></message>
<message><source>Sampling error of a probability, or of the mean</source>
    <translation>Erreur d’échantillonnage d’une probabilité, ou de la moyenne</translation></message>
<message><source>Realizations needed</source>
    <translation>Réalisations nécessaires</translation></message>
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
<message><source>A raster that shows the patterns to reproduce. If it is georeferenced, it is resampled to the output's cell size, so that structures keep their size on the ground; if not, it maps cell to cell. The command also takes a GSLIB or SGeMS grid.</source>
    <translation>Un raster qui montre les motifs à reproduire. S’il est géoréférencé, il est rééchantillonné à la taille de cellule de la sortie, afin que les structures gardent leur taille au sol ; sinon, il correspond cellule à cellule. La commande accepte aussi une grille GSLIB ou SGeMS.</translation></message>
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
<message><source>Variance between the realizations at that λ</source>
    <translation>Variance entre les réalisations pour ce λ</translation></message>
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
<message><source>Give the run's hard data too: a short cross-validation then tells whether the image fits the site. The fields, the class table and the targets of the run are read from the stack.</source>
    <translation>Donnez aussi les données de conditionnement de la simulation : une courte validation croisée indique alors si l’image convient au site. Les champs, la table des classes et les cibles de la simulation sont lus dans la pile.</translation></message>
<message><source>Give a second stack to compare two methods or two settings. Stacks from other software work too.</source>
    <translation>Donnez une seconde pile pour comparer deux méthodes ou deux réglages. Les piles issues d’autres logiciels conviennent aussi.</translation></message>
<message><source>validation</source>
    <translation>validation</translation></message>
<message><source>quality</source>
    <translation>qualité</translation></message>
<message><source>report</source>
    <translation>rapport</translation></message>
<message><source>histogram</source>
    <translation>histogramme</translation></message>
<message><source>ANODI</source>
    <translation>ANODI</translation></message>
<message><source>verbatim</source>
    <translation>copie conforme</translation></message>
<message><source>The stack to validate: a raster with one band a realization, or in 3-D one band a layer of each.</source>
    <translation>La pile à valider : un raster avec une bande par réalisation ou, en 3D, une bande par niveau de chacune.</translation></message>
<message><source>The image that the realizations were made from. It is resampled to their cell size, as in the simulation.</source>
    <translation>L’image dont les réalisations sont issues. Elle est rééchantillonnée à leur taille de cellule, comme dans la simulation.</translation></message>
<message><source>For an image with several bands: the number of the band to use, or 'layers' if the bands are the layers of a 3-D image, from the bottom up. Rasters that Terraquilt wrote need neither. Quilting and direct sampling also take 'variables', to simulate the bands together, such as facies and porosity. Of joint variables, a number chooses the one to report on.</source>
    <translation>Pour une image à plusieurs bandes : le numéro de la bande à utiliser, ou « layers » si les bandes sont les niveaux d’une image 3D, de bas en haut. Les rasters écrits par Terraquilt n’en ont pas besoin. L’assemblage et l’échantillonnage direct acceptent aussi « variables », pour simuler les bandes ensemble, par exemple faciès et porosité. Parmi des variables conjointes, un numéro choisit celle du rapport.</translation></message>
<message><source>Realizations to compare with</source>
    <translation>Réalisations à comparer</translation></message>
<message><source>A second stack with the same cell size, from another method or other settings. The report shows both, and the ratios of their figures.</source>
    <translation>Une seconde pile de même taille de cellule, issue d’une autre méthode ou d’autres réglages. Le rapport montre les deux, et les rapports entre leurs indicateurs.</translation></message>
<message><source>Layers of each realization</source>
    <translation>Niveaux de chaque réalisation</translation></message>
<message><source>For a 3-D stack from other software: how many consecutive bands make one realization, from the bottom up. Stacks that Terraquilt wrote need none.</source>
    <translation>Pour une pile 3D issue d’un autre logiciel : le nombre de bandes consécutives qui forment une réalisation, de bas en haut. Inutile pour les piles écrites par Terraquilt.</translation></message>
<message><source>Cross-validate the image</source>
    <translation>Validation croisée de l’image</translation></message>
<message><source>With hard data: hide some in turn, and simulate briefly as the run did, to test whether the training image fits the site. Turn it off for a quicker report.</source>
    <translation>Avec des données de conditionnement : en masque tour à tour une partie, et simule brièvement de la même façon, pour tester si l’image d’entraînement convient au site. Désactivez-la pour un rapport plus rapide.</translation></message>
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
<message><source>Use it to explore extreme scenarios, or where a small training image makes the realizations too much alike. Ask for 20 realizations or more: a single one has no others to differ from. A diversity above 0 widens the ensemble beyond what the data leave open, so make probability maps with a diversity of 0.</source>
    <translation>Utilisez-le pour explorer des scénarios extrêmes, ou quand une petite image d’entraînement rend les réalisations trop semblables. Demandez au moins 20 réalisations : une seule n’en a pas d’autres dont différer. Une diversité supérieure à 0 élargit l’ensemble au-delà de ce que les données laissent ouvert : faites donc les cartes de probabilité avec une diversité de 0.</translation></message>
<message><source>The realizations depend on each other, so all of them change with their number. All are held in memory, and they are made on this machine, never on a cluster.</source>
    <translation>Les réalisations dépendent les unes des autres : toutes changent donc avec leur nombre. Elles sont toutes gardées en mémoire, et calculées sur cette machine, jamais sur une grappe.</translation></message>
<message><source>extreme scenarios</source>
    <translation>scénarios extrêmes</translation></message>
<message><source>Dask scheduler (not used)</source>
    <translation>Ordonnanceur Dask (inutilisé)</translation></message>
<message><source>Has no effect: the realizations depend on each other, so all are made on this machine. It is accepted so that saved models and scripts still run.</source>
    <translation>Sans effet : les réalisations dépendent les unes des autres, et sont donc toutes produites sur cette machine. Il est accepté afin que les modèles et les scripts enregistrés fonctionnent encore.</translation></message>
<message><source>How hard the realizations are pushed apart: from 0, not at all, up to but excluding 1. Values from 0.1 to 0.3 are usual, and higher ones distort the patterns. The tuning tool finds one for your case.</source>
    <translation>La force avec laquelle les réalisations sont écartées : de 0, pas du tout, à 1 exclu. Les valeurs usuelles vont de 0,1 à 0,3 ; au-delà, les motifs se déforment. L’outil de réglage en trouve une pour votre cas.</translation></message>
<message><source>From data to a probability map</source>
    <translation>Des données à une carte de probabilité</translation></message>
<message><source>From boreholes or samples to realizations, their probability map, and a verdict on it.</source>
    <translation>Des forages ou des échantillons aux réalisations, à leur carte de probabilité et à un verdict sur celle-ci.</translation></message>
<message><source>Start here. It makes many equally likely maps that honour your data, and maps the probability of each class, or the mean and the spread of a value. Without a training image, it fits one to the data. It ends with a cross-validation, whose report says how far the map can be believed.</source>
    <translation>Commencez ici. Il produit de nombreuses cartes équiprobables qui respectent vos données, et cartographie la probabilité de chaque classe, ou la moyenne et la dispersion d’une valeur. Sans image d’entraînement, il en ajuste une aux données. Il finit par une validation croisée, dont le rapport dit jusqu’où croire la carte.</translation></message>
<message><source>model</source>
    <translation>modèle</translation></message>
<message><source>workflow</source>
    <translation>chaîne de traitement</translation></message>
<message><source>Training image, if you have one</source>
    <translation>Image d’entraînement, si vous en avez une</translation></message>
<message><source>A raster that shows the patterns to reproduce. Without one, an image is fitted to the data.</source>
    <translation>Un raster qui montre les motifs à reproduire. À défaut, une image est ajustée aux données.</translation></message>
<message><source>The simulation tool to run, at its default settings. A model may pass its name.</source>
    <translation>L’outil de simulation à exécuter, avec ses réglages par défaut. Un modèle peut passer son nom.</translation></message>
<message><source>Use local proportions</source>
    <translation>Utiliser des proportions locales</translation></message>
<message><source>Let the shares of the classes, or the mean, follow the hard data in plan and with depth, and allow for noisy logs. Otherwise the training image's hold everywhere.</source>
    <translation>Faire suivre aux parts des classes, ou à la moyenne, les données de conditionnement en plan et en profondeur, et tenir compte des logs bruités. Sinon, celles de l’image d’entraînement valent partout.</translation></message>
<message><source>Select an image, simulate and validate</source>
    <translation>Choisir une image, simuler et valider</translation></message>
<message><source>From candidate training images and samples to a probability map and a validation report.</source>
    <translation>Des images d’entraînement candidates et des échantillons à une carte de probabilité et un rapport de validation.</translation></message>
<message><source>Use it when you have samples and several geological concepts. It shortlists the three training images that fit the samples best, and cross-validates each with each method. It then simulates with the image and method that predict best, summarizes the realizations and validates them. Read the cross-validation report before the maps: they rest on the winner alone. With too few samples to cross-validate, it warns, and quilts the first image of the shortlist.</source>
    <translation>Utilisez-le quand vous avez des échantillons et plusieurs concepts géologiques. Il présélectionne les trois images d’entraînement qui conviennent le mieux aux échantillons, et fait la validation croisée de chacune avec chaque méthode. Il simule ensuite avec l’image et la méthode qui prédisent le mieux, résume les réalisations et les valide. Lisez le rapport de validation croisée avant les cartes : elles ne reposent que sur le meilleur choix. Si les échantillons sont trop peu nombreux pour une validation croisée, il avertit, et simule par assemblage avec la première image de la présélection.</translation></message>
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
<message><source>From boreholes to a probability section</source>
    <translation>Des forages à une coupe de probabilité</translation></message>
<message><source>From borehole tables to a section through the probability of each class, and a verdict on it.</source>
    <translation>Des tables de forages à une coupe dans la probabilité de chaque classe, et à un verdict sur celle-ci.</translation></message>
<message><source>Use it for a first 3-D model of an aquifer or a deposit. It joins the tables into boreholes, fits a training image unless you give one, simulates between the top and bottom surfaces, summarizes the realizations, cuts the summary along your line, and ends with a cross-validation. Lithologies in text need a class table: run “Import boreholes” once to get a draft. For more sections, run “Cut a section” on the summary.</source>
    <translation>Utilisez-le pour un premier modèle 3D d’un aquifère ou d’un gisement. Il joint les tables en forages, ajuste une image d’entraînement si vous n’en donnez pas, simule entre les surfaces du toit et de la base, résume les réalisations, coupe le résumé le long de votre ligne, et finit par une validation croisée. Des lithologies en texte demandent une table des classes : lancez une fois « Importer des forages » pour en obtenir une ébauche. Pour d’autres coupes, lancez « Tracer une coupe » sur le résumé.</translation></message>
<message><source>From realizations to a capture zone</source>
    <translation>Des réalisations à une zone de capture</translation></message>
<message><source>Map the probability that each place drains to a well, from a stack and the aquifer's boundaries.</source>
    <translation>Cartographier la probabilité que chaque lieu s'écoule vers un puits, à partir d'une pile et des limites de l'aquifère.</translation></message>
<message><source>It makes a MODFLOW 6 model of each realization, solves it, and follows particles to the wells that pump. Beside the wells, give fixed heads, rivers, or recharge and seepage. Numbers that state no unit are in the conductivity's unit of time, or else in days.</source>
    <translation>Il fait un modèle MODFLOW 6 de chaque réalisation, le résout, et suit des particules jusqu'aux puits qui pompent. Outre les puits, donnez des charges imposées, des rivières, ou une recharge et le débordement. Les nombres sans unité sont dans l'unité de temps de la conductivité, sinon en jours.</translation></message>
<message><source>It needs MODFLOW 6, which “Set up the engine” can install. To compare the heads with observed ones, or to use your own model, run exportmodflow and capturezone.</source>
    <translation>Il nécessite MODFLOW 6, que l'outil d'installation du moteur peut fournir. Pour comparer les charges à des observations, ou utiliser votre modèle, lancez exportmodflow puis capturezone.</translation></message>
<message><source>Simulate by a chosen method</source>
    <translation>Simuler par une méthode choisie</translation></message>
<message><source>Run the simulation tool that an earlier step of a model has chosen.</source>
    <translation>Exécute l’outil de simulation qu’a choisi une étape précédente d’un modèle.</translation></message>
<message><source>Use it in the model designer, after a cross-validation of several methods: feed it the best method and the best training image. It is not listed in the toolbox.</source>
    <translation>Utilisez-le dans le modeleur, après une validation croisée de plusieurs méthodes : donnez-lui la meilleure méthode et la meilleure image d’entraînement. Il ne figure pas dans la boîte à outils.</translation></message>
<message><source>Take or fit a training image</source>
    <translation>Prendre ou ajuster une image d’entraînement</translation></message>
<message><source>Pass on the training image that is given, or else fit one to the hard data.</source>
    <translation>Transmet l’image d’entraînement donnée, ou à défaut en ajuste une aux données de conditionnement.</translation></message>
<message><source>Use it in the model designer, to make a training image optional. It also gives the proportions for the simulation: local if there are hard data. It is not listed in the toolbox.</source>
    <translation>Utilisez-le dans le modeleur, pour rendre l’image d’entraînement facultative. Il donne aussi les proportions de la simulation : local s’il y a des données de conditionnement. Il ne figure pas dans la boîte à outils.</translation></message>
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
<message><source>Removes the private environment and downloads its packages again.</source>
    <translation>Supprime l’environnement privé et télécharge de nouveau ses paquets.</translation></message>
<message><source>Install MODFLOW 6 too</source>
    <translation>Installer aussi MODFLOW 6</translation></message>
<message><source>For heads, capture zones and travel times. The program is downloaded from its makers, the USGS, into your QGIS profile. Later set-ups keep it.</source>
    <translation>Pour les charges, les zones de capture et les temps de transfert. Le programme est téléchargé chez ses auteurs, l'USGS, dans votre profil QGIS. Les installations suivantes le conservent.</translation></message>
<message><source>Python to make the environment from</source>
    <translation>Python à partir duquel créer l’environnement</translation></message>
<message><source>An interpreter of Python 3.10 or later. Without it, QGIS's own is tried, then the machine's others.</source>
    <translation>Un interpréteur Python 3.10 ou ultérieur. À défaut, celui de QGIS est essayé, puis les autres de la machine.</translation></message>
<message><source>Download a Python if this machine has none</source>
    <translation>Télécharger un Python si cette machine n’en a pas</translation></message>
<message><source>A new Mac has no Python that can run the engine, nor has Windows beside a QGIS from before 2024. The installer uv then downloads one into your QGIS profile.</source>
    <translation>Un Mac neuf n’a aucun Python capable de faire tourner le moteur, pas plus que Windows à côté d’un QGIS antérieur à 2024. L’installateur uv en télécharge alors un dans votre profil QGIS.</translation></message>
<message><source>Install Dask too</source>
    <translation>Installer aussi Dask</translation></message>
<message><source>For making realizations on a cluster, with a simulation's “Dask scheduler”. Later set-ups keep it.</source>
    <translation>Pour produire les réalisations sur une grappe de calcul, avec l’ordonnanceur Dask d’une simulation. Les installations suivantes le conservent.</translation></message>
<message><source>The engine's interpreter</source>
    <translation>L’interpréteur du moteur</translation></message>
</context>
</TS>
